package dev.handled.handles.upstream;

import dev.handled.internal.catalog.ProblemFamilies;
import dev.handled.internal.exception.CallbackFailureLog;
import dev.handled.internal.model.StandardFields;
import dev.handled.property.Extension;
import dev.handled.property.UpstreamProblem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.json.JsonMapper;

/** Parses a response body into an {@link UpstreamProblem}. */
final class UpstreamProblemReader {

    private static final int DEEPEST = 32;

    private static final ObjectReader PLAIN = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(DEEPEST)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build())
            .build()
            .readerFor(new TypeReference<LinkedHashMap<String, Object>>() {});

    private final Supplier<JsonMapper> mapper;
    private final ProblemFamilies families;
    private final Supplier<List<UpstreamFormat>> formats;

    /**
     * Fields are deserialized with a copy of the application's mapper, to match how they were serialized. Default
     * typing is disabled, so that a body cannot choose a class.
     */
    public UpstreamProblemReader(BeanFactory beans) {
        this.families = new ProblemFamilies(beans);
        this.formats = SingletonSupplier.of(() ->
                beans.getBeanProvider(UpstreamFormat.class).orderedStream().toList());
        this.mapper = SingletonSupplier.of(() -> beans.getBeanProvider(JsonMapper.class)
                .getIfUnique(JsonMapper::shared)
                .rebuild()
                .deactivateDefaultTyping()
                .disable(
                        DeserializationFeature.ACCEPT_FLOAT_AS_INT,
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
                        DeserializationFeature.UNWRAP_ROOT_VALUE)
                .build());
    }

    /**
     * Returns empty if the text is not a JSON object.
     *
     * @param upperSnakeCase whether the code may be in upper snake case, as gRPC's reasons are
     */
    public Optional<UpstreamProblem> read(int status, String body, boolean upperSnakeCase, ExtensionSelector selector) {
        String json = body.startsWith("\uFEFF") ? body.substring(1) : body;
        try {
            Map<String, Object> fields = PLAIN.readValue(json);
            return fields == null
                    ? Optional.empty()
                    : Optional.of(new DefaultUpstreamProblem(
                            status,
                            json,
                            Collections.unmodifiableMap(fields),
                            upperSnakeCase,
                            selector,
                            mapper,
                            families));
        } catch (JacksonException broken) {
            return Optional.empty();
        }
    }

    /** Reads an object whose decimal numbers keep their digits, as an amount of money must. */
    static Map<String, Object> exactly(String json) {
        return PLAIN.with(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS).readValue(json);
    }

    /**
     * An envelope as an {@link UpstreamFormat} has read it.
     *
     * @param json the standard body
     * @param shadowed the extensions that the standard body cannot hold, because they have a standard field's name
     */
    record Unwrapped(String json, List<Extension> shadowed) {}

    /** Returns empty unless one of the application's formats recognises the envelope. */
    Optional<Unwrapped> fromEnvelope(int status, String body) {
        if (formats.get().isEmpty()) {
            return Optional.empty();
        }
        Map<String, Object> envelope;
        try {
            envelope = Collections.unmodifiableMap(Objects.requireNonNullElse(exactly(body), Map.of()));
        } catch (JacksonException noObject) {
            return Optional.empty();
        }
        for (UpstreamFormat format : formats.get()) {
            try {
                Map<String, ?> standard = format.read(status, envelope);
                if (standard != null) {
                    return Optional.of(unwrapped(standard));
                }
            } catch (RuntimeException fault) {
                CallbackFailureLog.report(
                        CallbackFailureLog.reportedFor(format),
                        "The UpstreamFormat " + format.getClass().getName(),
                        fault);
            }
        }
        return Optional.empty();
    }

    private static Unwrapped unwrapped(Map<String, ?> standard) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>(standard);
        List<Extension> shadowed = new ArrayList<>();
        if (fields.get("extensions") == null) {
            fields.remove("extensions");
        } else if (fields.get("extensions") instanceof Map<?, ?> extensions) {
            fields.remove("extensions");
            extensions.forEach((key, value) -> {
                String name = String.valueOf(key);
                if (StandardFields.NAMES.contains(name)) {
                    shadowed.add(new Extension(name, value));
                } else {
                    fields.put(name, value);
                }
            });
        }
        return new Unwrapped(JsonMapper.shared().writeValueAsString(fields), shadowed);
    }
}
