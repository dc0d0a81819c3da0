package dev.handled.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.http.QuotaHeaders;
import dev.handled.internal.settings.HandledProperties;
import dev.handled.outcome.Outcome;
import dev.handled.property.ErrorKind;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import java.io.EOFException;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.util.StringUtils;

class MappingsTest {

    static class Outer {
        static class Inner extends IllegalStateException {
            Inner(String message) {
                super(message);
            }
        }
    }

    /** Each entry is its keys, joined by semicolons. */
    private static WebApplicationContextRunner with(String... entries) {
        List<String> properties = new ArrayList<>();
        for (int i = 0; i < entries.length; i++) {
            for (String key : StringUtils.tokenizeToStringArray(entries[i], ";")) {
                properties.add(key.startsWith("handled.") ? key : "handled.mappings[" + i + "]." + key);
            }
        }
        return new WebApplicationContextRunner()
                .withUserConfiguration(HandledAutoConfiguration.class, HttpConfiguration.class)
                .withPropertyValues(properties.toArray(String[]::new));
    }

    private static Outcome outcome(ApplicationContext context, Throwable error) {
        return Outcome.of(context.getBean(HandleRegistry.class), error);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            status=404                        | 404 not_found
            status=not-found                  | 404 not_found
            status=NOT_FOUND                  | 404 not_found
            status=Not Found                  | 404 not_found
            status=404 Not Found              | 404 not_found
            status=Unprocessable Entity       | 422 unprocessable_content
            status=499                        | 499 status_499
            kind=Rule Violated;code=too_heavy | 422 too_heavy
            kind=rate-limited;retry-after=30  | 429 rate_limited, retry after PT30S
            retryAfter=30s                    | 429 rate_limited, retry after PT30S
            status=503;retry-after=2 m        | 503 service_unavailable, retry after PT2M
            status=503;retry-after=PT0.5S     | 503 service_unavailable, retry after PT0.5S
            """)
    void takesWhatPeopleType(String keys, String expected) {
        with("exception=java.io.IOException;" + keys)
                .run(context -> assertThat(outcome(context, new EOFException()))
                        .hasToString(expected + ", decided by handled.mappings[0]"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"MappingsTest.Outer.Inner", "MappingsTest$Outer$Inner", "MappingsTest$Outer.Inner"})
    void onlyTheNearestSuperclassAnswers(String name) {
        with(
                        "exception=java.lang.RuntimeException;status=400;message=General;log-level=warn",
                        "exception=dev.handled.autoconfigure." + name + ";status=409")
                .run(context -> {
                    assertThat(outcome(context, new Outer.Inner("secret")))
                            .extracting(Outcome::status, Outcome::message)
                            .containsExactly(409, Optional.empty());
                    assertThat(outcome(context, new IllegalStateException()))
                            .extracting(Outcome::status, Outcome::message, found -> found.property(LogLevel.class))
                            .containsExactly(400, Optional.of("General"), Optional.of(LogLevel.WARN));
                });
    }

    @Test
    void exposesOnlyAMessageThatWasWritten() {
        with("exception=java.lang.IllegalStateException;status=409;expose-message=true")
                .run(context -> {
                    assertThat(outcome(context, new IllegalStateException("Shipped already"))
                                    .message())
                            .contains("Shipped already");
                    assertThat(outcome(context, new IllegalStateException(new SQLException("secret")))
                                    .message())
                            .isEmpty();
                });
    }

    static class Bean409 {
        @Bean
        Handle<ErrorKind> own() {
            return Handle.on(EOFException.class, error -> ErrorKind.CONFLICT);
        }
    }

    @Test
    void ranksAfterBeansAndBeforeBuiltIns() {
        with("exception=java.lang.Exception;status=410")
                .withUserConfiguration(Bean409.class)
                .run(context -> {
                    assertThat(outcome(context, new EOFException()).status()).isEqualTo(409);
                    assertThat(outcome(context, new TimeoutException()).status())
                            .isEqualTo(410);
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            exception=com.example.Nope;status=404                      | handled.mappings[1] names the class 'com.example.Nope' | fully qualified
            exception=java.lang.String;status=404                      | handled.mappings[1] names java.lang.String             | Throwable
            status=404                                                 | handled.mappings[1] has no 'exception'                 | Add
            exception=java.lang.Error                                  | handled.mappings[1] says nothing                       | Give it a 'status' or a 'kind'
            exception=java.io.IOException;status=404                   | as handled.mappings[0] does                            | Merge
            exception=java.lang.Error;status=lost                      | handled.mappings[1] has the status 'lost'              | 400 to 599
            exception=java.lang.Error;status=200                       | handled.mappings[1] has the status '200'               | 400 to 599
            exception=java.lang.Error;kind=lost                        | handled.mappings[1] has the unknown kind 'lost'        | not-found
            exception=java.lang.Error;kind=timeout;status=504          | handled.mappings[1] has both                           | Keep one
            exception=java.lang.Error;message=a;expose-message=true    | handled.mappings[1] has both                           | Keep one
            exception=java.lang.Error;retry-after=soon                 | handled.mappings[1] has the retry-after 'soon'         | 30s
            exception=java.lang.Error;retry-after=-1                   | handled.mappings[1] has the retry-after '-1'           | 30s
            exception=java.lang.Error;log-level=loud                   | handled.mappings[1] has the unknown log-level 'loud'   | warn
            exception=java.lang.Error;statsu=404                       | handled.mappings[1].statsu                             | exception, status, kind
            handled.quota-header=ietf                                  | handled.quota-header                                   | quota-headers
            statsu=404                                                 | handled.mappings[1].statsu                             | has an 'exception'
            handled.mappings[5].status=404                             | handled.mappings[5].status                             | no gap
            handled.mappings.com.example.Missing=404                   | handled.mappings.com.example.missing                   | list
            handled.retry.attempts=2                                   | handled.retry.attempts                                 | max-attempts
            handled.enabled.really=true                                | handled.enabled.really                                 | single value
            handled.log-levels.4x=warn                                 | handled.log-levels has the key '4x'                    | 4xx
            handled.upstream.rate-limited-status=500                   | handled.upstream.rate-limited-status is 500            | 429 or 503
            handled.retry.max-attempts=0                               | handled.retry                                          | Correct
            handled.type-base-uri=example.com/problems                 | handled.type-base-uri                                  | absolute
            """)
    void aMistakeStopsStartUpWithItsPlaceAndMend(String entry, String description, String mend) {
        with("exception=java.io.IOException;status=503", entry).run(context -> {
            FailureAnalysis analysis = new InvalidConfigurationAnalyzer().analyze(context.getStartupFailure());

            assertThat(analysis.getDescription()).contains(description);
            assertThat(analysis.getAction()).contains(mend);
        });
    }

    @Test
    void anEmptyValueCountsAsAbsent() {
        with("exception=java.io.IOException;status=404;code=;retry-after=;handled.type-base-uri=;handled.quota-headers=;handled.retry.budget=")
                .run(context -> {
                    assertThat(outcome(context, new IOException()))
                            .hasToString("404 not_found, decided by handled.mappings[0]");
                    assertThat(context.getBean(HandledProperties.class).getQuotaHeaders())
                            .isEqualTo(QuotaHeaders.NONE);
                });
    }

    @Test
    void bootPrintsOurAnalysisAndNotItsOwn() {
        try (Logs logs = new Logs()) {
            assertThatThrownBy(() -> App.start(
                            null, "handled.mappings[0].exception=java.lang.Error", "handled.mappings[0].statsu=404"))
                    .hasStackTraceContaining("handled.mappings[0].statsu");
            assertThat(logs.lines())
                    .anyMatch(line -> line.contains("APPLICATION FAILED TO START")
                            && line.contains("The keys of handled.mappings[0] are"));
        }
    }
}
