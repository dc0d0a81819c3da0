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

/** A failed response whose body has been peeked at, and can still be read from its start. */
final class PeekedClientHttpResponse implements ClientHttpResponse {

    private final HttpStatusCode status;
    private final String statusText;
    private final HttpHeaders headers;
    private final byte[] start;
    private final @Nullable InputStream remaining;
    private final @Nullable InputStream body;
    private final Runnable closing;

    private PeekedClientHttpResponse(
            HttpStatusCode status,
            String statusText,
            HttpHeaders headers,
            byte[] start,
            @Nullable InputStream remaining,
            Runnable closing) {
        this.status = status;
        this.statusText = statusText;
        this.headers = headers;
        this.start = start;
        this.remaining = remaining;
        this.body = remaining == null ? null : new SequenceInputStream(new ByteArrayInputStream(start), remaining);
        this.closing = closing;
    }

    static PeekedClientHttpResponse held(HoldBackStore.Remaining remaining) {
        HttpStatus status = HttpStatus.valueOf(remaining.status());
        return new PeekedClientHttpResponse(
                status,
                status.getReasonPhrase() + " (held back, not sent)",
                HoldBackGuard.headersOf(remaining),
                new byte[0],
                null,
                () -> {});
    }

    /** Peeks at a failed response, and returns any other unchanged. */
    static ClientHttpResponse ifFailed(ClientHttpResponse response) throws IOException {
        try {
            return response instanceof PeekedClientHttpResponse
                            || !response.getStatusCode().isError()
                    ? response
                    : peek(response);
        } catch (IOException | RuntimeException failure) {
            response.close();
            throw failure;
        }
    }

    private static PeekedClientHttpResponse peek(ClientHttpResponse response) throws IOException {
        ByteArrayOutputStream start = new ByteArrayOutputStream();
        InputStream remaining;
        try {
            remaining = response.getBody();
            byte[] chunk = new byte[4_096];
            while (start.size() <= ClientCall.PEEKED_BYTES) {
                int count = remaining.read(chunk);
                if (count < 0) {
                    remaining = null;
                    break;
                }
                start.write(chunk, 0, count);
            }
        } catch (IOException broken) {
            remaining = new InputStream() {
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
                response.getStatusCode(),
                response.getStatusText(),
                response.getHeaders(),
                start.toByteArray(),
                remaining,
                () -> {
                    if (open.getAndSet(false)) {
                        response.close();
                    }
                });
    }

    /** Frees the connection, and returns the response with the part of its body that was peeked at. */
    PeekedClientHttpResponse closed() {
        close();
        return new PeekedClientHttpResponse(status, statusText, headers, start, null, () -> {});
    }

    /** Returns the same response, with the signal in the policy's header. */
    PeekedClientHttpResponse markedAs(RetrySignal signal) {
        HttpHeaders marked = HttpHeaders.copyOf(headers);
        marked.add(RetrySignal.POLICY_HEADER, signal.name());
        return new PeekedClientHttpResponse(status, statusText, marked, start, remaining, closing);
    }

    /** Returns what the client would throw, so that the registry evaluates a response like an exception. */
    Exception toException() {
        return exception(status, headers, start);
    }

    static Exception exception(HttpStatusCode status, HttpHeaders headers, byte[] body) {
        return status.is4xxClientError()
                ? HttpClientErrorException.create(status, "", headers, body, null)
                : HttpServerErrorException.create(status, "", headers, body, null);
    }

    boolean mayFollowAWrite() {
        return status.value() == 502
                || status.value() == 504
                || headers.containsHeader(RetrySignal.SHOULD_RETRY_HEADER);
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

    /** A body that is all in memory can be read again, as an application that buffers its responses expects. */
    @Override
    public InputStream getBody() {
        return body != null ? body : new ByteArrayInputStream(start);
    }

    @Override
    public void close() {
        closing.run();
    }
}
