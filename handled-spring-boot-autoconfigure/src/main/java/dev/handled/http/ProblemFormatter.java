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
    private final OnceOnlyWarnings warnings = new OnceOnlyWarnings();

    ProblemFormatter(BeanFactory beans) {
        this.format = beans.getBeanProvider(ProblemFormat.class).getIfUnique();
        this.mapper = SingletonSupplier.of(() -> JsonWriters.forBodies(beans));
    }

    ProblemResponse respond(
            ProblemFields fields, Outcome outcome, MultiValueMap<String, String> headers, ProblemExchange exchange) {
        if (format != null) {
            try {
                Object body = format.body(fields.values(), outcome, exchange);
                if (body != null) {
                    MediaType type = format.contentType();
                    Assert.isTrue(type.isConcrete(), "The content type must have no wildcard");
                    return new ProblemResponse(outcome.status(), headers, type, bytes(body));
                }
            } catch (Throwable fault) {
                warnings.once("The format " + format.getClass().getName() + " failed, so the problem was sent", fault);
            }
        }
        return new ProblemResponse(outcome.status(), headers, MediaType.APPLICATION_PROBLEM_JSON, fields.toJson());
    }

    private byte[] bytes(Object body) {
        return body instanceof byte[] bytes
                ? bytes
                : (body instanceof String text ? text : mapper.get().apply(body)).getBytes(StandardCharsets.UTF_8);
    }
}
