package dev.handled.webflux;

import dev.handled.internal.exception.ExceptionOrigins;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.core.codec.AbstractDataBufferDecoder;
import org.springframework.core.codec.DecodingException;
import org.springframework.core.io.buffer.DataBufferLimitException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.codec.DecoderHttpMessageReader;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.util.StringUtils;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.reactive.function.UnsupportedMediaTypeException;
import org.springframework.web.reactive.function.server.HandlerFunction;
import org.springframework.web.server.ServerWebExchange;

/** Tells whether a codec's exception is about the request's own body. Codecs also read responses, files and messages. */
final class RequestBodyFailures {

    private RequestBodyFailures() {}

    @SuppressWarnings("ReferenceEquality")
    static boolean include(Throwable error, ServerWebExchange exchange) {
        if (ExceptionOrigins.isWebClientResponse(error)) {
            return false;
        }
        HttpHeaders headers = exchange.getRequest().getHeaders();
        String type = Objects.requireNonNullElse(headers.getFirst(HttpHeaders.CONTENT_TYPE), "");
        if (StringUtils.startsWithIgnoreCase(type, MediaType.APPLICATION_FORM_URLENCODED_VALUE)
                && !(error instanceof DataBufferLimitException && headers.getContentLength() > limit(exchange))) {
            // The exchange replays the form's error to every subscriber, without blocking.
            return exchange.getFormData()
                    .toFuture()
                    .handle((form, failure) -> failure == error)
                    .getNow(false);
        }
        boolean multipart = StringUtils.startsWithIgnoreCase(type, "multipart/");
        if (error instanceof DataBufferLimitException) {
            return multipart
                    || (!type.isEmpty() && headers.getContentLength() < 0)
                    || headers.getContentLength() > limit(exchange);
        }
        // Only a functional route's own BodyExtractor leaves the next two exceptions unwrapped.
        boolean route =
                exchange.getAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE) instanceof HandlerFunction;
        if (error instanceof UnsupportedMediaTypeException unsupported) {
            return route
                    && unsupported.getContentType() != null
                    && unsupported.getContentType().equals(headers.getContentType());
        }
        return error instanceof DecodingException && (multipart || (route && !type.isEmpty()));
    }

    private static int limit(ServerWebExchange exchange) {
        return Stream.ofNullable(exchange.getApplicationContext())
                .flatMap(context -> context.getBeanProvider(ServerCodecConfigurer.class).stream())
                .flatMap(codecs -> codecs.getReaders().stream())
                .mapToInt(reader -> reader instanceof DecoderHttpMessageReader<?> decoding
                                && decoding.getDecoder() instanceof AbstractDataBufferDecoder<?> limited
                        ? limited.getMaxInMemorySize()
                        : -1)
                .filter(limit -> limit >= 0)
                .min()
                .orElse(Integer.MAX_VALUE);
    }
}
