package dev.handled.handles.upstream;

import dev.handled.internal.catalog.ProblemFamilies;
import dev.handled.property.UpstreamProblem;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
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

    /**
     * Fields are deserialized with a copy of the application's mapper, to match how they were serialized. Default
     * typing is disabled, so that a body cannot choose a class.
     */
    public UpstreamProblemReader(BeanFactory beans) {
        this.families = new ProblemFamilies(beans);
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
    public Optional<UpstreamProblem> read(String body, boolean upperSnakeCase) {
        String json = body.startsWith("\uFEFF") ? body.substring(1) : body;
        try {
            Map<String, Object> fields = PLAIN.readValue(json);
            return fields == null
                    ? Optional.empty()
                    : Optional.of(new DefaultUpstreamProblem(
                            json, Collections.unmodifiableMap(fields), upperSnakeCase, mapper, families));
        } catch (JacksonException broken) {
            return Optional.empty();
        }
    }
}
