package dev.handled.bench;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import dev.handled.handles.upstream.WaitHeaders;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.util.Assert;

/** Jazzer's target: whatever the headers, the parser does not throw and stays within its bounds. */
public final class WaitHeadersFuzzer {

    private static final Clock CLOCK = Clock.fixed(Instant.parse("2026-12-20T10:00:00Z"), ZoneOffset.UTC);
    private static final List<String> NAMES = List.of(
            "Retry-After",
            "retry-after-ms",
            "Date",
            "RateLimit",
            "X-RateLimit-Remaining",
            "X-RateLimit-Reset",
            "X-RateLimit-Reset-After");

    /** Each value is one of these with a part replaced, since a fuzzer takes long to find a date by itself. */
    private static final List<String> SEEDS = List.of(
            "",
            "0",
            "64.57",
            "1797760800000",
            "6m0s",
            "Sun, 06 Nov 1994 08:49:37 GMT",
            "Sunday, 06-Nov-94 08:49:37 GMT",
            "Sun Nov  6 08:49:37 1994",
            "2026-12-20T10:00:30Z",
            "\"default\";r=0;t=30",
            "limit=100, remaining=0, reset=5");

    private WaitHeadersFuzzer() {}

    public static void fuzzerTestOneInput(FuzzedDataProvider data) {
        Map<String, List<String>> headers = new HashMap<>();
        while (data.remainingBytes() > 0) {
            String seed = data.pickValue(SEEDS);
            int from = data.consumeInt(0, seed.length());
            String value = new StringBuilder(seed)
                    .replace(from, data.consumeInt(from, seed.length()), data.consumeString(80))
                    .toString();
            headers.computeIfAbsent(data.pickValue(NAMES), name -> new ArrayList<>())
                    .add(value);
        }
        Duration wait = WaitHeaders.read(headers, CLOCK).orElse(Duration.ZERO);
        Assert.state(
                !wait.isNegative() && wait.compareTo(Duration.ofSeconds(Integer.MAX_VALUE)) <= 0,
                () -> wait + " from " + headers);
    }
}
