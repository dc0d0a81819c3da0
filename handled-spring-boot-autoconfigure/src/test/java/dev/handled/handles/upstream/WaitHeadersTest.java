package dev.handled.handles.upstream;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.util.StringUtils;

class WaitHeadersTest {

    /** Thirty seconds before Sun, 06 Nov 2033 08:49:37 GMT, which is 2014879777 in epoch seconds. */
    private static final Clock CLOCK = Clock.fixed(Instant.parse("2033-11-06T08:49:07Z"), ZoneOffset.UTC);

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '\'', textBlock = """
            Retry-After: 17                                                           | PT17S
            RETRY-AFTER:  2.0                                                         | PT2S
            Retry-After: 0                                                            | PT0S
            Retry-After: 5, 9                                                         | PT9S
            Retry-After: 5 & retry-after: 9                                           | PT9S
            Retry-After: Sun, 06 Nov 2033 08:49:37 GMT                                | PT30S
            Retry-After: Sunday, 06-Nov-33 08:49:37 GMT                               | PT30S
            Retry-After: Sun Nov  6 08:49:37 2033                                     | PT30S
            Retry-After: Sunday, 06-Nov-94 08:49:37 GMT                               | PT0S
            Retry-After: Sun, 06 Nov 1994 08:49:37 GMT & Date: Sun, 06 Nov 1994 08:49:30 GMT | PT7S
            Retry-After: Sun, 06 Nov 2033 08:49:37 GMT & Date: soon                   | PT30S
            Retry-After: 99999999999999999999999999999999999                          | PT596523H14M7S
            retry-after-ms: 1500.5 & Retry-After: 2                                   | PT1.5005S
            x-ms-retry-after-ms: 20 & Retry-After: 2                                  | PT0.02S
            retry-after-ms: soon & Retry-After: 2                                     | PT2S
            RateLimit-Remaining: 0 & RateLimit-Reset: 5                               | PT5S
            RateLimit: limit=100, remaining=0, reset=5                                | PT5S
            RateLimit: "default";r=0;t=30 & RateLimit-Policy: "default";q=100;w=60    | PT30S
            RateLimit: "a,r=0;t=99";r=0;t=3, "day";r=7;t=900 & RateLimit: "b";r=0;t=4 | PT4S
            RateLimit: "default";a=0;w=30                                             | PT30S
            x-ratelimit-remaining: 0 & x-ratelimit-reset: 2014879777                  | PT30S
            x-ratelimit-remaining: 0 & x-ratelimit-reset: 2014879777000               | PT30S
            x-ratelimit-remaining: 0 & x-ratelimit-reset: 60                          | PT1M
            x-rate-limit-remaining: 0 & x-rate-limit-reset: 2014879777                | PT30S
            X-RateLimit-Remaining: 0 & X-RateLimit-Reset-After: 64.57 & X-RateLimit-Reset: 2014879777.5 | PT1M4.57S
            X-RateLimit-Remaining: 0 & X-RateLimit-Reset-After: 64.57 & Retry-After: 65 | PT1M5S
            x-ratelimit-remaining-requests: 0 & x-ratelimit-reset-requests: 20ms & x-ratelimit-remaining-tokens: 9 & x-ratelimit-reset-tokens: 6m0s | PT0.02S
            x-ratelimit-remaining-requests: 0 & x-ratelimit-reset-requests: 20ms & x-ratelimit-remaining-tokens: 0 & x-ratelimit-reset-tokens: 6m0s | PT6M
            anthropic-ratelimit-tokens-remaining: 0 & anthropic-ratelimit-tokens-reset: 2033-11-06T08:49:37Z | PT30S
            x-ratelimit-remaining: 3 & x-ratelimit-reset: 60                          |
            x-ratelimit-reset: 60                                                     |
            Retry-After: -5                                                           |
            Retry-After: 1e3                                                          |
            Retry-After: 1,5                                                          |
            Retry-After: NaN                                                          |
            Retry-After: Sun, 32 Nov 2033 08:49:37 GMT                                |
            Retry-After:                                                              |
            """)
    void readsEachSendersFormat(String lines, Duration expected) {
        Map<String, List<String>> headers = new HashMap<>();
        for (String line : StringUtils.delimitedListToStringArray(lines, " & ")) {
            int colon = line.indexOf(':');
            headers.computeIfAbsent(line.substring(0, colon), name -> new ArrayList<>())
                    .add(line.substring(colon + 1));
        }

        assertThat(WaitHeaders.read(headers, CLOCK)).isEqualTo(Optional.ofNullable(expected));
    }

    @Test
    void nullsAnywhereAreSkipped() {
        Map<String, List<String>> headers = new HashMap<>();
        headers.put(null, List.of("HTTP/1.1 429"));
        headers.put("Date", null);
        headers.put("Retry-After", Arrays.asList(null, "3"));

        assertThat(WaitHeaders.read(headers, CLOCK)).contains(Duration.ofSeconds(3));
        assertThat(WaitHeaders.read((Map<String, List<String>>) null, CLOCK)).isEmpty();
    }
}
