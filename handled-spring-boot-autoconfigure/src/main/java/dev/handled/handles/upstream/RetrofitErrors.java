package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.property.Problem;
import java.io.IOException;
import java.nio.ByteBuffer;
import okhttp3.ResponseBody;
import org.jspecify.annotations.Nullable;
import retrofit2.HttpException;
import retrofit2.Response;

/** Retrofit's error responses. {@link OkHttpErrors} maps its I/O failures. */
final class RetrofitErrors {

    private RetrofitErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(HttpException.class, error -> rule.of(responseOf(error)));
    }

    private static UpstreamResponse responseOf(HttpException error) {
        Response<?> response = error.response();
        return response == null
                ? UpstreamResponse.bare(error.code(), UpstreamHeaders.of(null), null)
                : UpstreamResponse.http(
                        error.code(),
                        UpstreamHeaders.of(response.headers().toMultimap().entrySet()),
                        start(response.errorBody()));
    }

    /** Retrofit has buffered the body. Peeking leaves it for the application. */
    private static ByteBuffer start(@Nullable ResponseBody body) {
        try {
            return ByteBuffer.wrap(
                    body != null
                            ? body.source().peek().inputStream().readNBytes(UpstreamResponse.BODY_LIMIT)
                            : new byte[0]);
        } catch (IOException | IllegalStateException closed) {
            return ByteBuffer.allocate(0);
        }
    }
}
