package dev.handled.webflux;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.Hints;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.MediaType;
import org.springframework.http.codec.DecoderHttpMessageReader;
import org.springframework.http.codec.HttpMessageDecoder;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.http.codec.json.JacksonJsonDecoder;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.util.MimeType;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Counts the elements of a JSON body that is read as a {@code Flux}, because no exception says which element was invalid. */
record ElementCountingDecoder(HttpMessageDecoder<Object> json) implements HttpMessageDecoder<Object> {

    private static final String KEY = ElementCountingDecoder.class.getName();

    /** By the request's id, which lives as long as the request. A request that a filter has changed has no attributes. */
    private static final Map<String, Count> COUNTS = Collections.synchronizedMap(new WeakHashMap<>());

    /** One object is also read as a stream, but its fields have no index. */
    private static final class Count {
        final AtomicInteger elements = new AtomicInteger();
        volatile @Nullable Boolean several;
    }

    /** Wraps the server's JSON decoder once the application has configured it. */
    static void addTo(ServerCodecConfigurer codecs) {
        codecs.getReaders().stream()
                .flatMap(reader -> reader instanceof DecoderHttpMessageReader<?> decoding
                                && decoding.getDecoder() instanceof JacksonJsonDecoder json
                        ? Stream.of(json)
                        : Stream.empty())
                .reduce((custom, standard) -> standard)
                .ifPresent(json -> codecs.defaultCodecs().jacksonJsonDecoder(new ElementCountingDecoder(json)));
    }

    static int elementsOf(ServerHttpRequest request) {
        Count count = COUNTS.get(request.getId());
        return count != null && Boolean.TRUE.equals(count.several) ? count.elements.get() : -1;
    }

    @Override
    public Map<String, Object> getDecodeHints(
            ResolvableType actual, ResolvableType element, ServerHttpRequest request, ServerHttpResponse response) {
        return Hints.merge(json.getDecodeHints(actual, element, request, response), KEY, request);
    }

    @Override
    public Flux<Object> decode(
            Publisher<DataBuffer> body,
            ResolvableType element,
            @Nullable MimeType type,
            @Nullable Map<String, Object> hints) {
        if (hints == null || !(hints.get(KEY) instanceof ServerHttpRequest request)) {
            return json.decode(body, element, type, hints);
        }
        Count count = new Count();
        count.several = MediaType.APPLICATION_NDJSON.equalsTypeAndSubtype(type) ? Boolean.TRUE : null;
        COUNTS.put(request.getId(), count);
        return json.decode(Flux.from(body).doOnNext(buffer -> noteStart(buffer, count)), element, type, hints)
                .doOnNext(each -> count.elements.incrementAndGet());
    }

    private static void noteStart(DataBuffer buffer, Count count) {
        int first = count.several == null ? buffer.indexOf(each -> each > ' ', buffer.readPosition()) : -1;
        if (first >= 0) {
            count.several = buffer.getByte(first) == '[';
        }
    }

    @Override
    public Mono<Object> decodeToMono(
            Publisher<DataBuffer> body,
            ResolvableType element,
            @Nullable MimeType type,
            @Nullable Map<String, Object> hints) {
        return json.decodeToMono(body, element, type, hints);
    }

    @Override
    public @Nullable Object decode(
            DataBuffer buffer, ResolvableType target, @Nullable MimeType type, @Nullable Map<String, Object> hints) {
        return json.decode(buffer, target, type, hints);
    }

    @Override
    public boolean canDecode(ResolvableType element, @Nullable MimeType type) {
        return json.canDecode(element, type);
    }

    @Override
    public List<MimeType> getDecodableMimeTypes() {
        return json.getDecodableMimeTypes();
    }

    @Override
    public List<MimeType> getDecodableMimeTypes(ResolvableType target) {
        return json.getDecodableMimeTypes(target);
    }
}
