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

/** Aborts a committed response without sending its final chunk, so that the client can tell that it is incomplete. */
final class ResponseAborter {

    private ResponseAborter() {}

    static Mono<Void> abortConnection(ServerHttpResponse response) {
        Object netty = nettyResponse(response);
        return netty != null ? Netty.close(netty) : Mono.error(unfinished());
    }

    /**
     * Completes after the current event loop task. Netty reports a reset before it closes the connection, so the closed
     * state is visible only afterwards.
     */
    static Mono<Void> afterThisEvent(ServerHttpResponse response) {
        Object netty = nettyResponse(response);
        return netty != null ? Netty.afterThisEvent(netty) : Mono.empty();
    }

    /**
     * Aborts synchronously, for a caller that cannot wait and after which Spring would complete the response normally.
     */
    static void atOnce(ServerHttpResponse response) {
        Object netty = nettyResponse(response);
        if (netty == null) {
            throw unfinished();
        }
        Netty.closeNow(netty);
    }

    static boolean isClosedOnNetty(ServerHttpResponse response) {
        Object netty = nettyResponse(response);
        return netty != null && Netty.isClosed(netty);
    }

    /**
     * Replaces the original failure, because Spring would complete the response normally if it found an
     * {@code EOFException} among the causes.
     */
    private static RuntimeException unfinished() {
        return HandledException.stackless("The response failed after it was committed", null);
    }

    private static @Nullable Object nettyResponse(ServerHttpResponse response) {
        ServerHttpResponse raw = response;
        while (raw instanceof ServerHttpResponseDecorator decorator) {
            raw = decorator.getDelegate();
        }
        return raw instanceof AbstractServerHttpResponse server
                        && raw.getClass().getSimpleName().equals("ReactorServerHttpResponse")
                ? server.getNativeResponse()
                : null;
    }

    /** Closes the channel directly, which avoids the two extra error logs that an error signal causes. */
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
