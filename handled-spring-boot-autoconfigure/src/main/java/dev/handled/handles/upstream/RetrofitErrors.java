package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.internal.Frames;
import dev.handled.property.Problem;
import java.io.IOException;
import java.nio.ByteBuffer;
import okhttp3.ResponseBody;
import org.jspecify.annotations.Nullable;
import retrofit2.HttpException;
import retrofit2.Response;

/** Retrofit. Its I/O failures are OkHttp's plain ones, which it wraps only where the method declares none. */
final class RetrofitErrors {

    private RetrofitErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(Exception.class, error -> {
            if (error instanceof HttpException failed) {
                return rule.of(reply(failed));
            }
            return error instanceof IOException && Frames.madeBy(error, "okhttp3.")
                    ? UpstreamRule.noReply(error)
                    : null;
        });
    }

    private static Reply reply(HttpException error) {
        Response<?> response = error.response();
        return response == null
                ? Reply.bare(error.code(), ReplyHeaders.of(null), null)
                : Reply.http(
                        error.code(),
                        ReplyHeaders.of(response.headers().toMultimap().entrySet()),
                        start(response.errorBody()));
    }

    /** Retrofit has buffered the body. Peeking leaves it for the application. */
    private static ByteBuffer start(@Nullable ResponseBody body) {
        try {
            return ByteBuffer.wrap(
                    body != null ? body.source().peek().inputStream().readNBytes(Reply.BODY_LIMIT) : new byte[0]);
        } catch (IOException | IllegalStateException closed) {
            return ByteBuffer.allocate(0);
        }
    }
}
