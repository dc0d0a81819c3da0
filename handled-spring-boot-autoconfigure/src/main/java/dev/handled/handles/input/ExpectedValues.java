package dev.handled.handles.input;

import dev.handled.internal.exception.CauseChain;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.core.convert.ConversionFailedException;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.format.annotation.DateTimeFormat;

/** Says what a value of the wrong type should have been: {@code allowed} for an enum, {@code format} for a date, time or UUID. */
final class ExpectedValues {

    private record Format(String pattern, String sample) {}

    private static final int MAX_ALLOWED = 20;
    private static final Format INSTANT = new Format("yyyy-MM-dd'T'HH:mm:ssXXX", "2030-01-31T12:00:00Z");
    private static final Map<Class<?>, Format> FORMATS = Map.of(
            LocalDate.class, new Format("yyyy-MM-dd", "2030-01-31"),
            LocalTime.class, new Format("HH:mm:ss", "12:00:00"),
            LocalDateTime.class, new Format("yyyy-MM-dd'T'HH:mm:ss", "2030-01-31T12:00:00"),
            YearMonth.class, new Format("yyyy-MM", "2030-01"),
            Instant.class, INSTANT,
            OffsetDateTime.class, INSTANT,
            ZonedDateTime.class, INSTANT,
            UUID.class, new Format("uuid", "3fa85f64-5717-4562-b3fc-2c963f66afa6"));

    private ExpectedValues() {}

    /** Reads the failure of Spring's conversion of a parameter or a form's field. */
    static Map<String, Object> of(Throwable mismatch) {
        TypeDescriptor target = null;
        for (Throwable cause : CauseChain.of(mismatch)) {
            target = cause instanceof ConversionFailedException conversion ? conversion.getTargetType() : target;
        }
        if (target == null) {
            return Map.of();
        }
        if (target.getType().isEnum()) {
            // A converter of the application's may take other texts than the names.
            boolean byName = CauseChain.any(
                    mismatch, cause -> String.valueOf(cause.getMessage()).startsWith("No enum constant"));
            return byName
                    ? allowed(Arrays.stream(target.getType().getEnumConstants())
                            .map(constant -> ((Enum<?>) constant).name()))
                    : Map.of();
        }
        DateTimeFormat format = target.getAnnotation(DateTimeFormat.class);
        return format(target.getType(), format != null ? format.pattern() : "", sample -> true);
    }

    static Map<String, Object> allowed(Stream<?> names) {
        List<?> first = names.limit(MAX_ALLOWED).toList();
        return first.isEmpty() ? Map.of() : Map.of("allowed", first);
    }

    /** With no declared pattern, gives the type's ISO format if a sample of that is accepted. */
    static Map<String, Object> format(Class<?> type, String pattern, Predicate<String> accepts) {
        if (!pattern.isEmpty()) {
            return Map.of("format", pattern);
        }
        Format iso = FORMATS.get(type);
        return iso != null && accepts.test(iso.sample()) ? Map.of("format", iso.pattern()) : Map.of();
    }
}
