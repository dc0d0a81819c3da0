package dev.handled.internal.catalog;

import java.lang.reflect.AnnotatedElement;
import java.math.BigDecimal;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Collection;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** The JSON type of a field, and a sample value. The sample is null if the shape depends on the JSON mapper. */
public record JsonType(String name, @Nullable Object sample) {

    private static final JsonType ANY = new JsonType("any", null);

    private static final Map<Class<?>, Object> SAMPLES = Map.ofEntries(
            Map.entry(String.class, "text"),
            Map.entry(Character.class, "a"),
            Map.entry(UUID.class, "3fa85f64-5717-4562-b3fc-2c963f66afa6"),
            Map.entry(URI.class, "https://example.com/"),
            Map.entry(Instant.class, "2030-01-31T12:00:00Z"),
            Map.entry(OffsetDateTime.class, "2030-01-31T12:00:00Z"),
            Map.entry(ZonedDateTime.class, "2030-01-31T12:00:00Z"),
            Map.entry(LocalDateTime.class, "2030-01-31T12:00:00"),
            Map.entry(LocalDate.class, "2030-01-31"),
            Map.entry(Duration.class, "PT30S"));

    private static final Map<Class<?>, Class<?>> SENT_AS = Map.of(
            OptionalInt.class,
            Integer.class,
            OptionalLong.class,
            Long.class,
            OptionalDouble.class,
            Double.class,
            Currency.class,
            String.class,
            Locale.class,
            String.class,
            ZoneId.class,
            String.class);

    public static JsonType of(ResolvableType declared) {
        Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(declared.toClass());
        if (SAMPLES.containsKey(type)) {
            return new JsonType("string", SAMPLES.get(type));
        }
        if (type == Boolean.class) {
            return new JsonType("boolean", true);
        }
        if (Number.class.isAssignableFrom(type)) {
            return Set.of(Double.class, Float.class, BigDecimal.class, Number.class)
                            .contains(type)
                    ? new JsonType("number", 1.5)
                    : new JsonType("integer", 7);
        }
        if (Collection.class.isAssignableFrom(type)
                || (type.isArray() && type != byte[].class && type != char[].class)) {
            return new JsonType("array", List.of());
        }
        if (isRenamed(type)) {
            return ANY;
        }
        if (type.isEnum()) {
            List<String> names =
                    Arrays.stream(type.getEnumConstants()).map(Object::toString).toList();
            return new JsonType("one of " + String.join(", ", names), names.isEmpty() ? null : names.get(0));
        }
        return type.isRecord() || Map.class.isAssignableFrom(type) ? new JsonType("object", null) : ANY;
    }

    /** Returns the type that JSON shows for a field of this type: what an optional holds, and text for a locale or the like. */
    public static ResolvableType sentAs(ResolvableType type) {
        ResolvableType held = type.toClass() == Optional.class ? type.getGeneric() : type;
        Class<?> plain = SENT_AS.get(held.toClass());
        return plain != null ? ResolvableType.forClass(plain) : held;
    }

    private static boolean isRenamed(Class<?> type) {
        return (type.isEnum() || type.isRecord())
                && Stream.<AnnotatedElement[]>of(
                                type.getDeclaredFields(), type.getDeclaredMethods(), new Class<?>[] {type})
                        .flatMap(Arrays::stream)
                        .flatMap(element -> Arrays.stream(element.getAnnotations()))
                        .map(annotation -> annotation.annotationType().getSimpleName())
                        .anyMatch(name -> name.equals("JsonValue")
                                || name.equals("JsonSerialize")
                                || (type.isEnum() && name.equals("JsonProperty")));
    }
}
