package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.internal.exception.StackFrames;
import dev.handled.property.Problem;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.timeout.ReadTimeoutException;
import io.netty.handler.timeout.WriteTimeoutException;
import java.io.IOException;
import reactor.netty.channel.AbortedException;

/** Reactor Netty's client: used directly, by Cloud Gateway, or under a RestClient, which does not wrap a body's failure. */
final class NettyErrors {

    private NettyErrors() {}

    static Handle<Problem> handle() {
        return Handle.on(Exception.class, error -> isFromClient(error) ? UpstreamRule.noReply(error) : null);
    }

    private static boolean isFromClient(Exception error) {
        if (error instanceof IOException) {
            String type = error.getClass().getName();
            return type.startsWith("reactor.netty.")
                    || type.startsWith("io.netty.")
                    || StackFrames.madeBy(
                            error, "io.netty.channel.", "io.netty.buffer.", "io.netty.resolver.", "io.netty.util.");
        }
        if (error instanceof IllegalArgumentException || error instanceof DecoderException) { // a malformed response
            return StackFrames.madeBy(error, "io.netty.")
                    && StackFrames.include(error, "io.netty.handler.codec.http.HttpClientCodec");
        }
        return error instanceof ReadTimeoutException
                || error instanceof WriteTimeoutException
                || error instanceof AbortedException
                || error.getClass().getSimpleName().startsWith("PoolAcquire");
    }
}
