package dev.handled.http;

import dev.handled.internal.text.OnceOnlyWarnings;
import dev.handled.outcome.Outcome;
import java.nio.charset.StandardCharsets;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.http.MediaType;
import org.springframework.util.Assert;
import org.springframework.util.MultiValueMap;
import org.springframework.util.function.SingletonSupplier;

/**
 * Applies the application's {@link ProblemFormat}, and falls back to the standard body if there is none or it fails.
 */
final class ProblemFormatter {

    private final @Nullable ProblemFormat format;
    private final Supplier<Function<@Nullable Object, String>> mapper;
    private final Supplier<Function<Object, String>> xmlMapper;
    private final OnceOnlyWarnings warnings = new OnceOnlyWarnings();

    ProblemFormatter(BeanFactory beans) {
        this.format = beans.getBeanProvider(ProblemFormat.class).getIfUnique();
        this.xmlMapper = SingletonSupplier.of(() -> XmlWriter.of(beans));
        this.mapper = SingletonSupplier.of(() -> JsonWriters.forBodies(beans));
    }

    ProblemResponse respond(
            ProblemFields fields, Outcome outcome, MultiValueMap<String, String> headers, ProblemExchange exchange) {
        if (format != null) {
            try {
                Object body = format.body(fields.values(), outcome, exchange);
                if (body != null) {
                    MediaType type = format.contentType(outcome, exchange);
                    Assert.isTrue(type.isConcrete(), "The content type must have no wildcard");
                    return new ProblemResponse(outcome.status(), headers, type, bytes(body, type), fields);
                }
            } catch (Throwable fault) {
                warnings.once("The format " + format.getClass().getName() + " failed, so the problem was sent", fault);
            }
        }
        return new ProblemResponse(
                outcome.status(), headers, MediaType.APPLICATION_PROBLEM_JSON, fields.toJson(), fields);
    }

    private byte[] bytes(Object body, MediaType type) {
        if (body instanceof byte[] bytes) {
            return bytes;
        }
        if (body instanceof String text) {
            return text.getBytes(StandardCharsets.UTF_8);
        }
        String json = mapper.get().apply(body); // for XML too, since this rejects a body that holds an exception
        boolean xml = type.getSubtype().equals("xml") || "xml".equals(type.getSubtypeSuffix());
        return (xml ? xmlMapper.get().apply(body) : json).getBytes(StandardCharsets.UTF_8);
    }
}
