package dev.handled.internal.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.util.StringUtils;

/** Parses the duration and timestamp formats that services use in retry and rate limit headers. */
public final class TimeParser {

    public static final Duration LONGEST = Duration.ofSeconds(Integer.MAX_VALUE);

    private static final Pattern GO_PART = Pattern.compile("\\G(\\d++(?:\\.\\d++)?)(ms|us|µs|ns|h|m|s)");
    private static final Map<String, Long> NANOS = Map.of(
            "h",
            3_600_000_000_000L,
            "m",
            60_000_000_000L,
            "s",
            1_000_000_000L,
            "ms",
            1_000_000L,
            "us",
            1_000L,
            "µs",
            1_000L,
            "ns",
            1L);

    // Larger numbers are epoch times: no retry delay is 31 years long, and no reset time is before 2001.
    private static final BigDecimal EPOCH_SECONDS = BigDecimal.TEN.pow(9);
    private static final BigDecimal EPOCH_MILLIS = BigDecimal.TEN.pow(12);
    private static final BigDecimal HUGE = BigDecimal.TEN.pow(24);

    private TimeParser() {}

    public static Optional<Duration> millis(String text) {
        return number(text).map(millis -> ofSeconds(millis.movePointLeft(3)));
    }

    /** Reads {@code 5} or {@code 5, 5}, but not {@code 1,5}, which may be a fraction or a thousand. */
    private static List<Duration> joinedSeconds(String text) {
        List<Optional<BigDecimal>> parts = Arrays.stream(StringUtils.delimitedListToStringArray(text, ", "))
                .map(TimeParser::number)
                .toList();
        return parts.stream().allMatch(Optional::isPresent)
                ? parts.stream()
                        .flatMap(Optional::stream)
                        .map(TimeParser::ofSeconds)
                        .toList()
                : List.of();
    }

    /** Reads seconds from now, epoch seconds, epoch milliseconds, Go's {@code 6m0s}, RFC 3339 or an HTTP date. */
    public static Optional<Duration> reset(String text, Instant now) {
        return number(text)
                .map(number -> numericReset(number, now))
                .or(() -> goDuration(text))
                .or(() -> timestamp(text).or(() -> httpDate(text, now)).map(then -> between(now, then)));
    }

    /** Reads the three forms of RFC 9110. The day's name is not checked, as it adds nothing. */
    public static Optional<Instant> httpDate(String text, Instant now) {
        int space = text.indexOf(' ');
        if (space < 3 || text.length() > 64 || !Character.isLetter(text.charAt(0))) {
            return Optional.empty();
        }
        String date = String.join(" ", StringUtils.tokenizeToStringArray(text.substring(space), " "));
        try {
            if (date.isEmpty() || !Character.isDigit(date.charAt(0))) {
                return Optional.of(inUtc(date, format().appendPattern("MMM d HH:mm:ss uuuu")));
            }
            if (date.indexOf('-') < 0 || date.indexOf('-') > 2) {
                return Optional.of(OffsetDateTime.parse(date, DateTimeFormatter.RFC_1123_DATE_TIME)
                        .toInstant());
            }
            // A two-digit year is the one that is at most 50 years ahead.
            int earliest = now.atOffset(ZoneOffset.UTC).getYear() - 49;
            return Optional.of(inUtc(
                    date,
                    format().appendPattern("d-MMM-")
                            .appendValueReduced(ChronoField.YEAR, 2, 4, earliest)
                            .appendPattern(" HH:mm:ss 'GMT'")));
        } catch (DateTimeException | IllegalArgumentException invalid) {
            return Optional.empty();
        }
    }

    /** Reads the values of {@code Retry-After}, as seconds or dates, and gives the longest. */
    public static Optional<Duration> retryAfter(Stream<String> values, Instant now) {
        // A proxy may have joined repeated headers.
        return values.flatMap(value -> httpDate(value, now)
                        .map(then -> Stream.of(between(now, then)))
                        .orElseGet(() -> joinedSeconds(value).stream()))
                .max(Comparator.naturalOrder());
    }

    public static Duration between(Instant now, Instant then) {
        return ofSeconds(seconds(then).subtract(seconds(now)));
    }

    private static Duration numericReset(BigDecimal number, Instant now) {
        if (number.compareTo(EPOCH_SECONDS) < 0) {
            return ofSeconds(number);
        }
        return ofSeconds(
                (number.compareTo(EPOCH_MILLIS) < 0 ? number : number.movePointLeft(3)).subtract(seconds(now)));
    }

    private static Optional<Duration> goDuration(String text) {
        Matcher part = GO_PART.matcher(text);
        BigDecimal nanos = BigDecimal.ZERO;
        int end = 0;
        while (part.find()) {
            nanos = nanos.add(number(part.group(1))
                    .orElseThrow()
                    .multiply(BigDecimal.valueOf(NANOS.getOrDefault(part.group(2), 0L))));
            end = part.end();
        }
        return end > 0 && end == text.length() ? Optional.of(ofSeconds(nanos.movePointLeft(9))) : Optional.empty();
    }

    private static Optional<Instant> timestamp(String text) {
        try {
            return Optional.of(OffsetDateTime.parse(text).toInstant());
        } catch (DateTimeException invalid) {
            return Optional.empty();
        }
    }

    /** Reads digits with an optional fraction, in time linear in their count. */
    private static Optional<BigDecimal> number(String text) {
        int point = text.indexOf('.');
        String whole = point < 0 ? text : text.substring(0, point);
        String fraction = point < 0 ? "0" : text.substring(point + 1);
        if (!isDigits(whole) || !isDigits(fraction)) {
            return Optional.empty();
        }
        String significant = StringUtils.trimLeadingCharacter(whole, '0');
        return Optional.of(
                significant.length() > 24
                        ? HUGE
                        : new BigDecimal(
                                "0" + significant + "." + fraction.substring(0, Math.min(fraction.length(), 12))));
    }

    private static boolean isDigits(String text) {
        return !text.isEmpty() && text.chars().allMatch(c -> c >= '0' && c <= '9');
    }

    private static Duration ofSeconds(BigDecimal seconds) {
        BigDecimal bounded = seconds.max(BigDecimal.ZERO).min(BigDecimal.valueOf(LONGEST.toSeconds()));
        return Duration.ofNanos(
                bounded.movePointRight(9).setScale(0, RoundingMode.CEILING).longValueExact());
    }

    private static BigDecimal seconds(Instant instant) {
        return BigDecimal.valueOf(instant.getEpochSecond()).add(BigDecimal.valueOf(instant.getNano(), 9));
    }

    private static DateTimeFormatterBuilder format() {
        return new DateTimeFormatterBuilder().parseCaseInsensitive();
    }

    private static Instant inUtc(String date, DateTimeFormatterBuilder format) {
        return LocalDateTime.parse(date, format.toFormatter(Locale.US)).toInstant(ZoneOffset.UTC);
    }
}
