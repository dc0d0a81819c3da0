package dev.handled.handles.input;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.introspect.ClassIntrospector;
import tools.jackson.databind.json.JsonMapper;

/**
 * Gets property names from the application's mapper, so that {@code @JsonProperty}, naming strategies and mix-ins all
 * apply.
 */
final class JsonNames implements ClientNames {

    private final Supplier<JsonMapper> mapper;

    /** Cached by request body type. The mapper retains the same classes. */
    private final Map<Class<?>, Map<String, Spelling>> byType = new ConcurrentReferenceHashMap<>();

    private JsonNames(Supplier<JsonMapper> mapper) {
        this.mapper = mapper;
    }

    static ClientNames of(BeanFactory beans) {
        return new JsonNames(SingletonSupplier.of(
                () -> beans.getBeanProvider(JsonMapper.class).getIfUnique(JsonMapper::shared)));
    }

    @Override
    public Spelling of(Class<?> owner, String property) {
        Map<String, Spelling> names = byType.get(owner);
        if (names == null) {
            names = introspect(owner);
            byType.put(owner, names);
        }
        Spelling spelling =
                names.containsKey(property) ? names.get(property) : names.get(ClientNames.withoutIs(property));
        return spelling != null ? spelling : Spelling.named(property);
    }

    /** A value counts only if the mapper reads it back, since a deserializer of the application's may want something else. */
    @Override
    public Map<String, Object> expectation(Class<?> type, @Nullable Class<?> owner, @Nullable String jsonName) {
        try {
            AnnotatedMember member = owner == null
                    ? null
                    : properties(owner).stream()
                            .filter(property -> property.getName().equals(jsonName))
                            .map(BeanPropertyDefinition::getPrimaryMember)
                            .findFirst()
                            .orElse(null);
            if (member != null && member.hasAnnotation(JsonDeserialize.class)) {
                return Map.of();
            }
            if (type.isEnum()) {
                return ExpectedValues.allowed(Arrays.stream(type.getEnumConstants())
                        .map(constant -> mapper.get().convertValue(constant, Object.class))
                        .filter(name -> (name instanceof String || name instanceof Number)
                                && mapper.get().convertValue(name, type) != null));
            }
            JsonFormat format = member != null ? member.getAnnotation(JsonFormat.class) : null;
            String pattern = format != null && !format.pattern().isEmpty()
                    ? format.pattern()
                    : mapper.get()
                            .deserializationConfig()
                            .getDefaultPropertyFormat(type)
                            .getPattern();
            return ExpectedValues.format(type, pattern, sample -> mapper.get().convertValue(sample, type) != null);
        } catch (RuntimeException notReadBack) {
            return Map.of();
        }
    }

    private List<BeanPropertyDefinition> properties(Class<?> owner) {
        DeserializationConfig config = mapper.get().deserializationConfig();
        ClassIntrospector introspector = config.classIntrospectorInstance().forOperation(config);
        JavaType type = config.constructType(owner);
        return introspector
                .introspectForDeserialization(type, introspector.introspectClassAnnotations(type))
                .findProperties();
    }

    private Map<String, Spelling> introspect(Class<?> owner) {
        Map<String, Spelling> names = new HashMap<>();
        try {
            for (BeanPropertyDefinition property : properties(owner)) {
                AnnotatedMember member = property.getPrimaryMember();
                JsonUnwrapped unwrapped = member != null ? member.getAnnotation(JsonUnwrapped.class) : null;
                Spelling spelling = unwrapped != null && unwrapped.enabled()
                        ? new Spelling(null, unwrapped.prefix(), unwrapped.suffix())
                        : Spelling.named(property.getName());
                names.put(property.getInternalName(), spelling);
                if (property.hasField()) {
                    names.put(property.getField().getName(), spelling);
                }
            }
        } catch (RuntimeException notForJson) {
            return Map.of(); // an entity that was validated, but never was a request body
        }
        return names;
    }
}
