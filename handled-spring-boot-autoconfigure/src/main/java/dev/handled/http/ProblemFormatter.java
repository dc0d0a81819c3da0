package dev.handled.http;

import dev.handled.internal.http.BodyEncoder;
import dev.handled.internal.json.JsonWriters;
import dev.handled.internal.model.FieldOriginHeaders;
import dev.handled.internal.text.OnceOnlyWarnings;
import dev.handled.outcome.Outcome;
import dev.handled.property.Extension;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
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
    private final ObjectProvider<BodyEncoder> encoder;
    private final OnceOnlyWarnings warnings = new OnceOnlyWarnings();

    ProblemFormatter(BeanFactory beans) {
        this.format = beans.getBeanProvider(ProblemFormat.class).getIfUnique();
        this.encoder = beans.getBeanProvider(BodyEncoder.class);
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
                    byte[] envelope = bytes(body, type);
                    Set<String> own = EnvelopeNames.of(
                            outcome.properties(Extension.class),
                            fields.customized,
                            envelope,
                            value -> mapper.get().apply(value));
                    headers.set(FieldOriginHeaders.OWN, FieldOriginHeaders.ownValue(own));
                    return new ProblemResponse(outcome.status(), headers, type, envelope, fields);
                }
            } catch (Throwable fault) {
                Object own = format instanceof TypedFormat typed ? typed.format() : format;
                warnings.once("The format " + own.getClass().getName() + " failed, so the problem was sent", fault);
            }
        }
        if (!fields.customized.isEmpty()) {
            headers.set(FieldOriginHeaders.LOCAL, FieldOriginHeaders.localValue(fields.customized));
        }
        return new ProblemResponse(
                outcome.status(), headers, MediaType.APPLICATION_PROBLEM_JSON, fields.toJson(), fields);
    }

    private byte[] bytes(Object body, MediaType type) throws IOException {
        if (body instanceof byte[] bytes) {
            return bytes;
        }
        if (body instanceof String text) {
            return text.getBytes(StandardCharsets.UTF_8);
        }
        String json = mapper.get().apply(body); // for any type, since this rejects a body that holds an exception
        if (type.getSubtype().equals("xml") || "xml".equals(type.getSubtypeSuffix())) {
            return xmlMapper.get().apply(body).getBytes(StandardCharsets.UTF_8);
        }
        if (type.getSubtype().contains("json") || type.equalsTypeAndSubtype(MediaType.TEXT_PLAIN)) {
            return json.getBytes(StandardCharsets.UTF_8);
        }
        byte[] encoded = encoder.getObject().encode(body, type);
        Assert.state(
                encoded != null,
                () -> "The application has no converter that writes a "
                        + body.getClass().getName() + " as " + type + ". Add one, or return a byte[].");
        return encoded;
    }
}
