package dev.handled.handles.upstream;

import dev.handled.internal.text.TimeParser;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the retry delay from the response headers of any HTTP client.
 *
 * <pre>{@code
 * Optional<Duration> delay = WaitHeaders.read(response.headers().map(), Clock.systemUTC());
 * }</pre>
 *
 * <p>The first valid value is used, in this order: {@code retry-after-ms}, {@code x-ms-retry-after-ms} or
 * {@code x-amz-retry-after}; {@code Retry-After}, as seconds or a date; the longest reset among the exhausted quotas. A
 * point in time is measured against the response's {@code Date} header, or else against the clock. Header names are
 * case-insensitive. The result is between zero and 2,147,483,647 seconds. An invalid value is ignored and never causes
 * an exception.
 *
 * <p>{@code Retry-After} may have a fraction, or any of HTTP's three date forms. A quota is the {@code RateLimit}
 * field of IETF drafts 7 to 12, or any pair of rate-limit headers whose names contain {@code remaining} and
 * {@code reset}. A reset may be seconds from now, epoch seconds or milliseconds, a duration such as {@code 6m0s}, or
 * an RFC 3339 time. It comes last because it tells when the quota is full again.
 *
 * @since 0.1.0
 */
public final class WaitHeaders {

    private WaitHeaders() {}

    public static Optional<Duration> read(@Nullable Map<String, ? extends Collection<String>> headers, Clock clock) {
        return read(headers != null ? headers.entrySet() : null, clock);
    }

    /** Accepts header entries, such as the {@code headerSet()} of Spring's {@code HttpHeaders}. */
    public static Optional<Duration> read(
            @Nullable Iterable<? extends Map.Entry<String, ? extends Collection<String>>> headers, Clock clock) {
        return of(UpstreamHeaders.of(headers), clock);
    }

    static Optional<Duration> of(UpstreamHeaders headers, Clock clock) {
        Instant local = clock.instant();
        Instant now = headers.all("date")
                .flatMap(date -> TimeParser.httpDate(date, local).stream())
                .findFirst()
                .orElse(local);
        return longest(Stream.of("retry-after-ms", "x-ms-retry-after-ms", "x-amz-retry-after")
                        .flatMap(headers::all)
                        .map(TimeParser::millis))
                .or(() -> TimeParser.retryAfter(headers.all("retry-after"), now))
                .or(() -> longest(SpentQuotas.resets(headers).stream().map(reset -> TimeParser.reset(reset, now))));
    }

    private static Optional<Duration> longest(Stream<Optional<Duration>> delays) {
        return delays.flatMap(Optional::stream).max(Comparator.naturalOrder());
    }
}
