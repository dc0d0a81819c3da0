package dev.handled.retry;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.WebClientResponseException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Signal;

/**
 * A reactive response that has been peeked at, and can still be read from its start.
 *
 * @param failure what the client would throw for it, with the start of the body; null for a success, which is not
 *     touched
 * @param discard drains a response that nobody will read
 * @param discarded gives the response after that, with the part of its body that was peeked at
 */
record PeekedClientResponse(
        ClientResponse response, @Nullable Exception failure, Mono<Void> discard, Mono<ClientResponse> discarded) {

    /** A discarded response is read to its end, because Jetty's connector keeps the connection of a cancelled one. */
    private static final Duration MAX_DRAIN = Duration.ofSeconds(5);

    static Mono<PeekedClientResponse> of(ClientResponse response) {
        if (!response.statusCode().isError()) {
            return Mono.just(new PeekedClientResponse(response, null, Mono.empty(), Mono.just(response)));
        }
        AtomicLong size = new AtomicLong();
        // The first list holds the start of the body, or all of a short one. An error becomes an element after the
        // data.
        return response.body((message, context) -> message.getBody())
                .map(PeekedClientResponse::onHeap)
                .materialize()
                .filter(signal -> !signal.isOnComplete())
                .bufferUntil(
                        signal -> size.addAndGet(signal.hasValue() ? Objects.requireNonNull(signal.get()).length : 0)
                                > ClientCall.PEEKED_BYTES)
                .switchOnFirst(
                        (first, all) -> Mono.just(peeked(
                                response,
                                Objects.requireNonNullElse(first.get(), List.of()),
                                size.get() <= ClientCall.PEEKED_BYTES,
                                all)),
                        false)
                .single();
    }

    private static PeekedClientResponse peeked(
            ClientResponse response, List<Signal<byte[]>> start, boolean whole, Flux<List<Signal<byte[]>>> all) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        start.stream()
                .filter(Signal::hasValue)
                .forEach(signal -> bytes.writeBytes(Objects.requireNonNull(signal.get())));
        Flux<DataBuffer> body = (whole ? Flux.fromIterable(start) : all.flatMapIterable(Function.identity(), 1))
                .<byte[]>dematerialize()
                .map(DefaultDataBufferFactory.sharedInstance::wrap);
        ClientResponse peeked = response.mutate().body(unread -> body).build();
        byte[] evaluated = bytes.toByteArray();
        return new PeekedClientResponse(
                peeked,
                exception(response, evaluated),
                whole ? Mono.empty() : all.take(MAX_DRAIN).then(),
                whole ? Mono.just(peeked) : Mono.fromSupplier(() -> withBody(peeked, evaluated)));
    }

    private static ClientResponse withBody(ClientResponse response, byte[] body) {
        return response.mutate()
                .body(unread -> Mono.just(body).flux().map(DefaultDataBufferFactory.sharedInstance::wrap))
                .build();
    }

    static Exception exception(ClientResponse response, byte[] body) {
        return WebClientResponseException.create(
                response.statusCode(), "", response.headers().asHttpHeaders(), body, null, null);
    }

    /** No pooled buffer is held, so none can leak. */
    static byte[] onHeap(DataBuffer buffer) {
        byte[] bytes = new byte[buffer.readableByteCount()];
        buffer.read(bytes);
        DataBufferUtils.release(buffer);
        return bytes;
    }
}
