package dev.handled.handles.upstream;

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

/** Makes an {@link UpstreamProblem} of a body. */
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

    /** Members are rebuilt by the application's mapper, as they were written. No body may choose a class by default typing. */
    public UpstreamProblemReader(BeanFactory beans) {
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
     * Returns nothing where the text is no JSON object.
     *
     * @param respelt whether the code may be in upper snake case, as gRPC's reasons are
     */
    public Optional<UpstreamProblem> read(String body, boolean respelt) {
        String json = body.startsWith("\uFEFF") ? body.substring(1) : body;
        try {
            Map<String, Object> members = PLAIN.readValue(json);
            return members == null
                    ? Optional.empty()
                    : Optional.of(
                            new DefaultUpstreamProblem(json, Collections.unmodifiableMap(members), respelt, mapper));
        } catch (JacksonException broken) {
            return Optional.empty();
        }
    }
}
