package dev.handled.retry;

import dev.handled.internal.model.RetrySignal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.HttpServerErrorException;

/** A failed reply whose body has been looked at, and can still be read from its start. */
final class PeekedClientHttpResponse implements ClientHttpResponse {

    private final HttpStatusCode status;
    private final String statusText;
    private final HttpHeaders headers;
    private final byte[] start;
    private final @Nullable InputStream rest;
    private final @Nullable InputStream body;
    private final Runnable closing;

    private PeekedClientHttpResponse(
            HttpStatusCode status,
            String statusText,
            HttpHeaders headers,
            byte[] start,
            @Nullable InputStream rest,
            Runnable closing) {
        this.status = status;
        this.statusText = statusText;
        this.headers = headers;
        this.start = start;
        this.rest = rest;
        this.body = rest == null ? null : new SequenceInputStream(new ByteArrayInputStream(start), rest);
        this.closing = closing;
    }

    static PeekedClientHttpResponse held(HoldBackStore.Rest rest) {
        HttpStatus status = HttpStatus.valueOf(rest.status());
        return new PeekedClientHttpResponse(
                status,
                status.getReasonPhrase() + " (held back, not sent)",
                HoldBackGuard.headersOf(rest),
                new byte[0],
                null,
                () -> {});
    }

    /** Any other reply comes back as it is.  */
    static ClientHttpResponse ifFailed(ClientHttpResponse reply) throws IOException {
        try {
            return reply instanceof PeekedClientHttpResponse
                            || !reply.getStatusCode().isError()
                    ? reply
                    : peek(reply);
        } catch (IOException | RuntimeException failure) {
            reply.close();
            throw failure;
        }
    }

    private static PeekedClientHttpResponse peek(ClientHttpResponse reply) throws IOException {
        ByteArrayOutputStream start = new ByteArrayOutputStream();
        InputStream rest;
        try {
            rest = reply.getBody();
            byte[] chunk = new byte[4_096];
            while (start.size() <= ClientCall.JUDGED_BYTES) {
                int count = rest.read(chunk);
                if (count < 0) {
                    rest = null;
                    break;
                }
                start.write(chunk, 0, count);
            }
        } catch (IOException broken) {
            rest = new InputStream() {
                @Override
                public int read() throws IOException {
                    throw broken;
                }

                @Override
                public int read(byte[] bytes, int offset, int length) throws IOException {
                    throw broken;
                }
            };
        }
        AtomicBoolean open = new AtomicBoolean(true);
        return new PeekedClientHttpResponse(
                reply.getStatusCode(), reply.getStatusText(), reply.getHeaders(), start.toByteArray(), rest, () -> {
                    if (open.getAndSet(false)) {
                        reply.close();
                    }
                });
    }

    /** Frees the connection, and returns the reply with as much of its body as was looked at. */
    PeekedClientHttpResponse closed() {
        close();
        return new PeekedClientHttpResponse(status, statusText, headers, start, null, () -> {});
    }

    /** Returns the same response, with the header that says that the call was retried. */
    PeekedClientHttpResponse markedAsRetried() {
        HttpHeaders marked = HttpHeaders.copyOf(headers);
        marked.add(RetrySignal.POLICY_HEADER, RetrySignal.RETRIED.name());
        return new PeekedClientHttpResponse(status, statusText, marked, start, rest, closing);
    }

    /** Returns what the client would throw, so that the registry judges both alike. */
    Exception toException() {
        return exception(status, headers, start);
    }

    static Exception exception(HttpStatusCode status, HttpHeaders headers, byte[] body) {
        return status.is4xxClientError()
                ? HttpClientErrorException.create(status, "", headers, body, null)
                : HttpServerErrorException.create(status, "", headers, body, null);
    }

    @Override
    public HttpStatusCode getStatusCode() {
        return status;
    }

    @Override
    public String getStatusText() {
        return statusText;
    }

    @Override
    public HttpHeaders getHeaders() {
        return headers;
    }

    /** A body that is all in memory can be read again, as an application that buffers its replies expects. */
    @Override
    public InputStream getBody() {
        return body != null ? body : new ByteArrayInputStream(start);
    }

    @Override
    public void close() {
        closing.run();
    }
}
