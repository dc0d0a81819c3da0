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
 * Reads how long a service asks its caller to wait, for use with any HTTP client.
 *
 * <p>The first of these that makes sense is taken: {@code retry-after-ms}, {@code x-ms-retry-after-ms} or
 * {@code x-amz-retry-after};
 * {@code Retry-After}, as seconds or a date; the longest reset among the quotas that are spent. A point in time is
 * measured against the reply's {@code Date}, else against the clock. Names match in any case. The result is between
 * zero and 2,147,483,647 seconds; nonsense gives no result and never an exception.
 */
public final class WaitHeaders {

    private WaitHeaders() {}

    public static Optional<Duration> read(@Nullable Map<String, ? extends Collection<String>> headers, Clock clock) {
        return read(headers != null ? headers.entrySet() : null, clock);
    }

    /** Takes, for one, the {@code headerSet()} of Spring's {@code HttpHeaders}. */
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

    private static Optional<Duration> longest(Stream<Optional<Duration>> waits) {
        return waits.flatMap(Optional::stream).max(Comparator.naturalOrder());
    }
}
