package dev.handled.webflux;

import dev.handled.HandledException;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import org.springframework.http.server.reactive.AbstractServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import reactor.core.publisher.Mono;
import reactor.netty.Connection;

/** Ends a committed reply without its closing chunk. */
final class BreakOff {

    private BreakOff() {}

    static Mono<Void> connectionOf(ServerHttpResponse response) {
        ServerHttpResponse raw = response;
        while (raw instanceof ServerHttpResponseDecorator decorator) {
            raw = decorator.getDelegate();
        }
        if (raw instanceof AbstractServerHttpResponse server
                && raw.getClass().getSimpleName().equals("ReactorServerHttpResponse")) {
            return Netty.close(server.getNativeResponse());
        }
        // The failure itself is not passed on: Spring would end the reply normally if it found an EOFException in it.
        return Mono.error(HandledException.stackless("The reply failed after it was committed", null));
    }

    /** Closing the channel ourselves spares the two further error logs that an error signal brings. */
    private static final class Netty {

        @SuppressWarnings("FutureReturnValueIgnored")
        static Mono<Void> close(Object response) {
            Connection connection = (Connection) response;
            return Mono.create(sink -> connection
                    .channel()
                    .writeAndFlush(Unpooled.EMPTY_BUFFER)
                    .addListener(ChannelFutureListener.CLOSE)
                    .addListener(closed -> sink.success()));
        }
    }
}
