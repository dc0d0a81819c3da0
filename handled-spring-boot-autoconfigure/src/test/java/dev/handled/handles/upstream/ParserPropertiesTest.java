package dev.handled.handles.upstream;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import tools.jackson.databind.json.JsonMapper;

class ParserPropertiesTest {

    private static final Instant NOW = Instant.parse("2026-12-20T10:00:00Z");
    private static final Clock CLOCK = Clock.fixed(NOW, ZoneOffset.UTC);

    @Provide
    Arbitrary<Map<String, List<String>>> headers() {
        Arbitrary<String> names = Arbitraries.of(
                "Retry-After", "retry-after-ms", "Date", "RateLimit", "x-ratelimit-remaining", "x-ratelimit-reset");
        Arbitrary<String> pieces = Arbitraries.of(
                "0",
                "9",
                "99999999999",
                ".",
                "-",
                "+",
                ",",
                " ",
                ";",
                "\"",
                "\\",
                "r=0",
                "t=",
                "ms",
                "h",
                "Sun, ",
                "06 Nov 1994 ",
                "06-Nov-",
                "08:49:37",
                " GMT",
                "T",
                "Z",
                "٣");
        return Arbitraries.maps(
                        names,
                        pieces.list()
                                .ofMaxSize(6)
                                .map(parts -> String.join("", parts))
                                .list()
                                .ofMaxSize(2))
                .ofMaxSize(5);
    }

    @Property(seed = "20261220", tries = 5000)
    void anyHeadersGiveNothingOrAWaitWithinBounds(@ForAll("headers") Map<String, List<String>> headers) {
        assertThat(WaitHeaders.read(headers, CLOCK).orElse(Duration.ZERO))
                .isBetween(Duration.ZERO, Duration.ofSeconds(Integer.MAX_VALUE));
    }

    @Property(seed = "20261220", tries = 500)
    void aWaitReadsBackFromEveryFormat(@ForAll @IntRange(max = 999_999_999) int seconds) {
        ZonedDateTime then = NOW.plusSeconds(seconds).atZone(ZoneOffset.UTC);
        Stream<String> dates = Stream.of(
                        "EEE, dd MMM uuuu HH:mm:ss 'GMT'",
                        "EEEE, dd-MMM-uu HH:mm:ss 'GMT'",
                        "EEE MMM ppd HH:mm:ss uuuu")
                .map(pattern -> DateTimeFormatter.ofPattern(pattern, Locale.US).format(then));
        Stream<String> resets = Stream.of(
                "" + seconds,
                "" + then.toEpochSecond(),
                then.toEpochSecond() + "000",
                then.toInstant().toString(),
                seconds / 60 + "m" + seconds % 60 + "s");

        assertThat(Stream.concat(
                        Stream.concat(dates, Stream.of("" + seconds))
                                .map(value -> Map.of("Retry-After", List.of(value))),
                        resets.map(value ->
                                Map.of("X-RateLimit-Remaining", List.of("0"), "X-RateLimit-Reset", List.of(value)))))
                .allSatisfy(
                        headers -> assertThat(WaitHeaders.read(headers, CLOCK)).contains(Duration.ofSeconds(seconds)));
    }

    @Property(seed = "20261220", tries = 300)
    void aProblemThatIsCutAnywhereGivesItsWholeCodeOrNone(@ForAll String code, @ForAll @IntRange(max = 200) int kept) {
        byte[] body = ("{\"nested\":{\"code\":\"no\"},\"code\":"
                        + JsonMapper.shared().writeValueAsString(code) + ",\"more\":[1]}")
                .getBytes(StandardCharsets.UTF_8);
        UpstreamHeaders type = UpstreamHeaders.of(
                Map.of("Content-Type", List.of("application/problem+json")).entrySet());

        assertThat(UpstreamResponse.http(404, type, ByteBuffer.wrap(body))
                        .said()
                        .code())
                .contains(code);
        assertThat(UpstreamResponse.http(404, type, ByteBuffer.wrap(body, 0, Math.min(kept, body.length)))
                        .said()
                        .code())
                .isIn(Optional.empty(), Optional.of(code));
    }
}
