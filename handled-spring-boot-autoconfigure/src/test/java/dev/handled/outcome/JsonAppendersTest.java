package dev.handled.outcome;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.encoder.JsonEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.encoder.Encoder;
import co.elastic.logging.logback.EcsEncoder;
import dev.handled.HandleRegistry;
import dev.handled.testing.Logs;
import io.opentelemetry.instrumentation.logback.appender.v1_0.OpenTelemetryAppender;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.logs.SdkLoggerProvider;
import io.opentelemetry.sdk.logs.export.SimpleLogRecordProcessor;
import io.opentelemetry.sdk.testing.exporter.InMemoryLogRecordExporter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.Map;
import java.util.stream.Stream;
import net.logstash.logback.encoder.LogstashEncoder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** The Logback appenders of other projects that escape line breaks themselves. */
class JsonAppendersTest {

    private final Logger logger = (Logger) LoggerFactory.getLogger("dev.handled.failures");

    @AfterEach
    void restore() {
        logger.detachAndStopAllAppenders();
        logger.setAdditive(true);
    }

    private <A extends Appender<ILoggingEvent>> A started(A appender) {
        appender.setContext(logger.getLoggerContext());
        appender.start();
        return appender;
    }

    private static void report(Object error) {
        new FailureReporter(Map.of(), outcome -> {})
                .report(Outcome.of(HandleRegistry.builder().build(), error), () -> "GET /");
    }

    static Stream<Encoder<ILoggingEvent>> encoders() {
        return Stream.of(new LogstashEncoder(), new EcsEncoder(), new JsonEncoder());
    }

    @ParameterizedTest
    @MethodSource("encoders")
    void aJsonEncoderGetsTheRealExceptionBehindAnAsyncAppender(Encoder<ILoggingEvent> encoder) {
        ByteArrayOutputStream written = new ByteArrayOutputStream();
        encoder.setContext(logger.getLoggerContext());
        encoder.start();
        OutputStreamAppender<ILoggingEvent> json = new OutputStreamAppender<>();
        json.setContext(logger.getLoggerContext());
        json.setEncoder(encoder);
        json.setOutputStream(written);
        AsyncAppender async = new AsyncAppender();
        async.setMaxFlushTime(0);
        async.addAppender(started(json));
        logger.addAppender(started(async));
        logger.setAdditive(false);

        report(new SQLException("first\nsecond"));
        async.stop();

        assertThat(written.toString(StandardCharsets.UTF_8))
                .contains("first\\nsecond", "\"errorStatus\":\"500\"")
                .doesNotContain("dev.handled.outcome.LogSafeThrowables", "SanitizedCopy")
                .hasLineCount(1);
    }

    @Test
    void openTelemetryGetsTheRealExceptionWhileATextLogStaysSafe() {
        InMemoryLogRecordExporter exported = InMemoryLogRecordExporter.create();
        OpenTelemetryAppender appender = new OpenTelemetryAppender();
        logger.addAppender(started(appender));
        try (Logs text = new Logs();
                OpenTelemetrySdk sdk = OpenTelemetrySdk.builder()
                        .setLoggerProvider(SdkLoggerProvider.builder()
                                .addLogRecordProcessor(SimpleLogRecordProcessor.create(exported))
                                .build())
                        .build()) {
            appender.setOpenTelemetry(sdk);

            report(new SQLException("first\nFORGED", new IOException("inner\nFORGED")));

            assertThat(exported.getFinishedLogRecordItems())
                    .singleElement()
                    .satisfies(entry -> assertThat(entry.getAttributes().asMap().values())
                            .contains("java.sql.SQLException", "first\nFORGED"));
            assertThat(text.only()).contains("first\\nFORGED", "inner\\nFORGED").doesNotContain("\nFORGED");
        }
    }

    @Test
    void theApplicationsOwnMdcEntryIsRestored() {
        try (MDC.MDCCloseable ignored = MDC.putCloseable("errorCode", "own")) {
            report(new SQLException("failed"));

            assertThat(MDC.getCopyOfContextMap()).containsOnly(Map.entry("errorCode", "own"));
        }
    }
}
