package dev.handled.retry;

import java.util.ArrayList;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.client.reactive.ClientHttpRequest;
import org.springframework.http.client.reactive.ClientHttpRequestDecorator;
import org.springframework.web.reactive.function.BodyInserter;
import org.springframework.web.reactive.function.BodyInserters;
import org.springframework.web.reactive.function.client.ClientRequest;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Knows whether a reactive request can be sent again, without ever subscribing to its source twice. A single value is in
 * memory anyway, so its bytes are kept. A stream is good only until it is first read.
 */
final class RepeatableBody {

    /** The headers are those that the writer set, having been asked for that content type. */
    @SuppressWarnings("ArrayRecordComponent") // never compared, and never handed out
    private record Kept(@Nullable String askedType, HttpHeaders headers, byte @Nullable [] bytes) {

        boolean isOfType(@Nullable String type) {
            return Objects.equals(type, askedType) || Objects.equals(type, headers.getFirst(HttpHeaders.CONTENT_TYPE));
        }
    }

    private final BodyInserter<?, ? super ClientHttpRequest> source;
    private final BodyInserter<?, ? super ClientHttpRequest> inserter;
    /** The number of filters' bodies that have been read, and are not known to equal the kept bytes. */
    private final AtomicInteger foreign = new AtomicInteger();

    private volatile boolean used;
    private volatile boolean streamed;
    private volatile @Nullable Kept kept;

    RepeatableBody(BodyInserter<?, ? super ClientHttpRequest> source) {
        this.source = source;
        this.inserter =
                source.equals(BodyInserters.empty()) ? source : (BodyInserter<Object, ClientHttpRequest>) this::insert;
    }

    boolean canBeSent() {
        return !streamed && foreign.get() == 0 && (!used || kept != null);
    }

    BodyInserter<?, ? super ClientHttpRequest> inserter() {
        return inserter;
    }

    /** A filter may have replaced the body with its own, from a source that can be read only once. */
    ClientRequest watchedAtTheEnd(ClientRequest request) {
        BodyInserter<?, ? super ClientHttpRequest> last = request.body();
        return last.equals(inserter)
                ? request
                : ClientRequest.from(request)
                        .body((BodyInserter<Object, ClientHttpRequest>)
                                (sent, context) -> last.insert(new Compared(sent), context))
                        .build();
    }

    private Mono<Void> insert(ClientHttpRequest request, BodyInserter.Context context) {
        Kept again = kept;
        if (again != null && again.isOfType(request.getHeaders().getFirst(HttpHeaders.CONTENT_TYPE))) {
            again.headers().forEach((name, values) -> request.getHeaders().put(name, new ArrayList<>(values)));
            return write(again.bytes(), request);
        }
        if (again != null) {
            streamed = true; // a filter wants it in another type, and so reads the source a second time
        }
        used = true;
        return source.insert(new Watched(request), context);
    }

    private static Mono<Void> write(byte @Nullable [] bytes, ClientHttpRequest request) {
        return bytes != null
                ? request.writeWith(
                        Mono.fromSupplier(() -> request.bufferFactory().wrap(bytes)))
                : request.setComplete();
    }

    /** Compares the body that a filter finally sends with the kept bytes. */
    private final class Compared extends ClientHttpRequestDecorator {

        private final AtomicInteger matched = new AtomicInteger();
        private volatile boolean differs;

        Compared(ClientHttpRequest request) {
            super(request);
        }

        @Override
        public Mono<Void> writeWith(Publisher<? extends DataBuffer> body) {
            if (body instanceof Mono<? extends DataBuffer> single) {
                foreign.incrementAndGet(); // the writer has its value already
                return super.writeWith(single.doOnNext(this::compare).doOnSuccess(last -> end()));
            }
            return super.writeWith(counted(body).doOnNext(this::compare).doOnComplete(this::end));
        }

        @Override
        public Mono<Void> writeAndFlushWith(Publisher<? extends Publisher<? extends DataBuffer>> body) {
            return super.writeAndFlushWith(counted(body));
        }

        private <T> Flux<T> counted(Publisher<T> stream) {
            return Flux.from(stream).doOnSubscribe(subscription -> foreign.incrementAndGet());
        }

        private void compare(DataBuffer buffer) {
            byte[] own = keptBytes();
            int count = buffer.readableByteCount();
            int from = matched.getAndAdd(count);
            if (differs
                    || count > own.length - from
                    || IntStream.range(0, count)
                            .anyMatch(i -> buffer.getByte(buffer.readPosition() + i) != own[from + i])) {
                differs = true;
            }
        }

        private void end() {
            if (kept != null && !differs && matched.get() == keptBytes().length) {
                foreign.decrementAndGet();
            }
        }

        private byte[] keptBytes() {
            Kept own = kept;
            return own != null && own.bytes() != null ? own.bytes() : new byte[0];
        }
    }

    /** Keeps the bytes that the source writes, if it writes a single value. */
    private final class Watched extends ClientHttpRequestDecorator {

        private final HttpHeaders before = new HttpHeaders();

        Watched(ClientHttpRequest request) {
            super(request);
            before.addAll(request.getHeaders());
        }

        @Override
        public Mono<Void> writeWith(Publisher<? extends DataBuffer> body) {
            if (body instanceof Mono<? extends DataBuffer> single) {
                return single.singleOptional()
                        .flatMap(buffer ->
                                buffer.isPresent() && buffer.get().readableByteCount() > ClientCall.MAX_BODY_BYTES
                                        ? super.writeWith(Mono.just(buffer.get()))
                                        : keepAndWrite(buffer.map(PeekedClientResponse::onHeap)
                                                .orElse(null)));
            }
            return super.writeWith(watched(body));
        }

        @Override
        public Mono<Void> writeAndFlushWith(Publisher<? extends Publisher<? extends DataBuffer>> body) {
            return super.writeAndFlushWith(watched(body));
        }

        /** Some connectors ask for a stream before they have a connection, but read it only then. */
        private <T> Flux<T> watched(Publisher<T> stream) {
            used = false;
            return Flux.from(stream).doOnSubscribe(subscription -> streamed = true);
        }

        @Override
        public Mono<Void> setComplete() {
            return keepAndWrite(null);
        }

        private Mono<Void> keepAndWrite(byte @Nullable [] bytes) {
            HttpHeaders headers = new HttpHeaders();
            getHeaders().forEach((name, values) -> {
                if (!values.equals(before.get(name))) {
                    headers.addAll(name, values);
                }
            });
            kept = new Kept(before.getFirst(HttpHeaders.CONTENT_TYPE), headers, bytes);
            return write(bytes, getDelegate());
        }
    }
}
