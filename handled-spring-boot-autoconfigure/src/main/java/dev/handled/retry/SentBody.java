package dev.handled.retry;

import java.util.Set;
import java.util.TreeSet;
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
final class SentBody {

    static final String ATTRIBUTE = SentBody.class.getName();

    /** The headers are those that the writer added, such as the content type. */
    @SuppressWarnings("ArrayRecordComponent") // never compared, and never handed out
    private record Kept(HttpHeaders headers, byte @Nullable [] bytes) {}

    private final BodyInserter<?, ? super ClientHttpRequest> source;
    private final BodyInserter<?, ? super ClientHttpRequest> inserter;
    private volatile boolean used;
    private volatile boolean streamed;
    private volatile @Nullable Kept kept;

    SentBody(BodyInserter<?, ? super ClientHttpRequest> source) {
        this.source = source;
        this.inserter =
                source.equals(BodyInserters.empty()) ? source : (BodyInserter<Object, ClientHttpRequest>) this::insert;
    }

    boolean canBeSent() {
        return !streamed && (!used || kept != null);
    }

    BodyInserter<?, ? super ClientHttpRequest> inserter() {
        return inserter;
    }

    /** A filter may have put a stream of its own in place of the body. */
    ClientRequest watchedAtTheEnd(ClientRequest request) {
        BodyInserter<?, ? super ClientHttpRequest> last = request.body();
        return last.equals(inserter)
                ? request
                : ClientRequest.from(request)
                        .body((BodyInserter<Object, ClientHttpRequest>)
                                (sent, context) -> last.insert(new Streams(sent), context))
                        .build();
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

    /** Notes that a stream is read. Some connectors ask for the body before they have a connection, but read it only then. */
    private class Streams extends ClientHttpRequestDecorator {

        Streams(ClientHttpRequest request) {
            super(request);
        }

        @Override
        public Mono<Void> writeWith(Publisher<? extends DataBuffer> body) {
            return super.writeWith(body instanceof Mono ? body : watched(body));
        }

        @Override
        public Mono<Void> writeAndFlushWith(Publisher<? extends Publisher<? extends DataBuffer>> body) {
            return super.writeAndFlushWith(watched(body));
        }

        private <T> Flux<T> watched(Publisher<T> stream) {
            used = false;
            return Flux.from(stream).doOnSubscribe(subscription -> streamed = true);
        }
    }

    private final class Watched extends Streams {

        private final Set<String> before = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

        Watched(ClientHttpRequest request) {
            super(request);
            before.addAll(request.getHeaders().headerNames());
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
            return super.writeWith(body);
        }

        @Override
        public Mono<Void> setComplete() {
            return keepAndWrite(null);
        }

        private Mono<Void> keepAndWrite(byte @Nullable [] bytes) {
            HttpHeaders headers = new HttpHeaders();
            headers.addAll(getHeaders());
            before.forEach(headers::remove);
            kept = new Kept(headers, bytes);
            return write(bytes, getDelegate());
        }
    }
}
