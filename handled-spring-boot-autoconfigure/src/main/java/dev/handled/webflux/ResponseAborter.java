package dev.handled.webflux;

import dev.handled.HandledException;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.reactive.AbstractServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import reactor.core.publisher.Mono;
import reactor.netty.Connection;

/** Ends a committed reply without its closing chunk. */
final class ResponseAborter {

    private ResponseAborter() {}

    static Mono<Void> connectionOf(ServerHttpResponse response) {
        Object netty = nettys(response);
        return netty != null ? Netty.close(netty) : Mono.error(unfinished());
    }

    /** Netty reports a reset before it closes the connection, so whether that is closed shows only after the event. */
    static Mono<Void> afterThisEvent(ServerHttpResponse response) {
        Object netty = nettys(response);
        return netty != null ? Netty.afterThisEvent(netty) : Mono.empty();
    }

    /** For a caller that cannot wait, and after which Spring would end the reply normally. */
    static void atOnce(ServerHttpResponse response) {
        Object netty = nettys(response);
        if (netty == null) {
            throw unfinished();
        }
        Netty.closeNow(netty);
    }

    static boolean isClosedOnNetty(ServerHttpResponse response) {
        Object netty = nettys(response);
        return netty != null && Netty.isClosed(netty);
    }

    /** The failure itself is not passed on: Spring would end the reply normally if it found an EOFException in it. */
    private static RuntimeException unfinished() {
        return HandledException.stackless("The reply failed after it was committed", null);
    }

    private static @Nullable Object nettys(ServerHttpResponse response) {
        ServerHttpResponse raw = response;
        while (raw instanceof ServerHttpResponseDecorator decorator) {
            raw = decorator.getDelegate();
        }
        return raw instanceof AbstractServerHttpResponse server
                        && raw.getClass().getSimpleName().equals("ReactorServerHttpResponse")
                ? server.getNativeResponse()
                : null;
    }

    /** Closing the channel ourselves spares the two further error logs that an error signal brings. */
    private static final class Netty {

        static Mono<Void> afterThisEvent(Object response) {
            return Mono.create(
                    sink -> ((Connection) response).channel().eventLoop().execute(sink::success));
        }

        static boolean isClosed(Object response) {
            return !((Connection) response).channel().isActive();
        }

        @SuppressWarnings("FutureReturnValueIgnored")
        static void closeNow(Object response) {
            ((Connection) response).channel().flush().close();
        }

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
