package dev.handled.comparison;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import dev.handled.Result;
import dev.handled.property.ErrorKind;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import io.sentry.ITransportFactory;
import io.sentry.NoOpTransportFactory;
import io.sentry.Sentry;
import io.sentry.SentryEvent;
import io.sentry.SentryOptions;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class SentryTest {

    private static final List<SentryEvent> EVENTS = new CopyOnWriteArrayList<>();

    @RestController
    static class Recording {

        @Bean
        ITransportFactory nowhere() {
            return NoOpTransportFactory.getInstance();
        }

        @Bean
        SentryOptions.BeforeSendCallback recorded() {
            return (event, hint) -> {
                EVENTS.add(event);
                return event;
            };
        }

        @GetMapping("/returned")
        Result<String, ErrorKind> returned() {
            return Result.err(ErrorKind.UNAVAILABLE);
        }
    }

    @AfterEach
    void forgetSentry() {
        ((Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME)).detachAppender("SENTRY_APPENDER");
        Sentry.close();
    }

    @ParameterizedTest
    @CsvSource({"TOMCAT, false", "NETTY, false", "TOMCAT, true", "NETTY, true"})
    void eachServerFaultIsOneEventAndFailsItsSpan(Stack stack, boolean logAppender) {
        try (App app = Beside.start(
                stack,
                true,
                Beside.SENTRY,
                Recording.class,
                "sentry.dsn=" + Stub.closedUrl().replace("//", "//key@") + "/1",
                "sentry.logging.enabled=" + logAppender)) {
            for (String path : List.of(
                    "/throw/bug",
                    "/throw/lines",
                    "/throw/closed",
                    "/throw/503",
                    "/throw/timeout",
                    "/later/bug",
                    "/filter/bug",
                    "/filter/timeout",
                    "/returned",
                    "/throw/sold-out",
                    "/filter/sold-out",
                    "/throw/404",
                    "/items?count=x",
                    "/nowhere")) {
                EVENTS.clear();
                Seen seen = Witness.of(app, Call.get(path));
                int expected = seen.status() >= 500 ? 1 : 0;

                assertThat(seen.isProblem()).as(path).isTrue();
                assertThat(EVENTS).as(path).hasSize(expected);
                assertThat(seen.span()).as(path).hasSize(expected);
            }
        }
    }
}
