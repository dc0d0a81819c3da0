package dev.handled.retry;

import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.client.reactive.ClientHttpRequest;
import org.springframework.http.client.reactive.ClientHttpRequestDecorator;
import org.springframework.web.reactive.function.BodyInserter;
import org.springframework.web.reactive.function.BodyInserters;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Knows whether a reactive request can be sent again, without ever subscribing to its source twice. A single value is in
 * memory anyway, so its bytes are kept. A stream is good only until it is first read.
 */
final class SentBody {

    private record Kept(HttpHeaders headers, byte @Nullable [] bytes) {}

    private final BodyInserter<?, ? super ClientHttpRequest> source;
    private volatile boolean used;
    private volatile @Nullable Kept kept;

    SentBody(BodyInserter<?, ? super ClientHttpRequest> source) {
        this.source = source;
    }

    boolean canBeSent() {
        return !used || kept != null;
    }

    BodyInserter<?, ? super ClientHttpRequest> inserter() {
        return source.equals(BodyInserters.empty()) ? source : (BodyInserter<Object, ClientHttpRequest>) this::insert;
    }

    private Mono<Void> insert(ClientHttpRequest request, BodyInserter.Context context) {
        Kept again = kept;
        if (again != null) {
            again.headers().forEach(request.getHeaders()::putIfAbsent);
            return write(again.bytes(), request);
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

    private final class Watched extends ClientHttpRequestDecorator {

        Watched(ClientHttpRequest request) {
            super(request);
        }

        @Override
        public Mono<Void> writeWith(Publisher<? extends DataBuffer> body) {
            if (body instanceof Mono<? extends DataBuffer> single) {
                return single.singleOptional()
                        .flatMap(buffer ->
                                buffer.isPresent() && buffer.get().readableByteCount() > ClientCall.LARGEST_BODY
                                        ? super.writeWith(Mono.just(buffer.get()))
                                        : keepAndWrite(buffer.map(PeekedResponse::onHeap)
                                                .orElse(null)));
            }
            return super.writeWith(unread(body));
        }

        @Override
        public Mono<Void> writeAndFlushWith(Publisher<? extends Publisher<? extends DataBuffer>> body) {
            return super.writeAndFlushWith(unread(body));
        }

        @Override
        public Mono<Void> setComplete() {
            return keepAndWrite(null);
        }

        private Mono<Void> keepAndWrite(byte @Nullable [] bytes) {
            HttpHeaders headers = new HttpHeaders();
            headers.addAll(getHeaders());
            kept = new Kept(headers, bytes);
            return write(bytes, getDelegate());
        }

        /** Some connectors ask for the body before they have a connection. */
        private <T> Flux<T> unread(Publisher<T> stream) {
            used = false;
            return Flux.from(stream).doOnSubscribe(subscription -> used = true);
        }
    }
}
