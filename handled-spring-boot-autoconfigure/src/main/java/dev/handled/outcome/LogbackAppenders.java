package dev.handled.outcome;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.spi.AppenderAttachable;
import ch.qos.logback.core.spi.FilterReply;
import dev.handled.internal.exception.OptionalTypes;
import dev.handled.internal.text.TextSanitizer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.boot.logging.LogLevel;

/** Finds out which formats Logback writes the failure log in. */
final class LogbackAppenders {

    /** Appenders, encoders and layouts whose output no exception message can break out of. */
    private static final Predicate<Class<?>> STRUCTURED = OptionalTypes.extending(
            "org.springframework.boot.logging.logback.StructuredLogEncoder",
            "ch.qos.logback.classic.encoder.JsonEncoder",
            "ch.qos.logback.contrib.json.JsonLayoutBase",
            "net.logstash.logback.encoder.CompositeJsonEncoder",
            "net.logstash.logback.layout.CompositeJsonLayout",
            "net.logstash.logback.appender.AbstractLogstashTcpSocketAppender",
            "co.elastic.logging.logback.EcsEncoder",
            "io.opentelemetry.instrumentation.logback.appender.v1_0.OpenTelemetryAppender");

    private LogbackAppenders() {}

    static boolean isInUse() {
        return LoggerFactory.getILoggerFactory() instanceof LoggerContext;
    }

    /** Returns one entry for each appender that the failure log reaches. */
    static List<Boolean> areStructured() {
        List<Boolean> structured = new ArrayList<>();
        for (String name : List.of(FailureLog.NAME, "dev.handled", "dev", Logger.ROOT_LOGGER_NAME)) {
            Logger logger = (Logger) LoggerFactory.getLogger(name);
            addAppenders(logger, structured);
            if (!logger.isAdditive()) {
                break;
            }
        }
        return structured;
    }

    private static void addAppenders(AppenderAttachable<?> parent, List<Boolean> structured) {
        parent.iteratorForAppenders().forEachRemaining(appender -> {
            if (appender instanceof AppenderAttachable<?> delegating) {
                addAppenders(delegating, structured);
            } else {
                structured.add(isStructured(appender));
            }
        });
    }

    private static boolean isStructured(Appender<?> appender) {
        Object format = appender instanceof OutputStreamAppender<?> stream ? stream.getEncoder() : appender;
        if (format instanceof LayoutWrappingEncoder<?> wrapper) {
            format = wrapper.getLayout();
        }
        return format != null && STRUCTURED.test(format.getClass());
    }

    /** Logs one event that serves text and structured appenders alike. */
    static void writeForBothFormats(LogLevel level, String line, Throwable original, Throwable sanitized) {
        Logger logger = (Logger) LoggerFactory.getLogger(FailureLog.NAME);
        Level logbackLevel = Level.toLevel(level.name(), Level.ERROR);
        FilterReply reply = logger.getLoggerContext()
                .getTurboFilterList()
                .getTurboFilterChainDecision(null, logger, logbackLevel, line, null, original);
        if (reply != FilterReply.DENY) {
            LoggingEvent event =
                    new LoggingEvent(LogbackAppenders.class.getName(), logger, logbackLevel, line, null, null);
            event.setThrowableProxy(new EscapedProxy(original, sanitized));
            logger.callAppenders(event);
        }
    }

    /** Has the original's class and escaped texts. Only an appender that asks for the exception itself gets the original. */
    private static final class EscapedProxy extends ThrowableProxy {

        private final Throwable original;

        EscapedProxy(Throwable original, Throwable sanitized) {
            super(sanitized);
            this.original = original;
        }

        @Override
        public Throwable getThrowable() {
            return original;
        }

        @Override
        public String getClassName() {
            return original.getClass().getName();
        }

        @Override
        public @Nullable String getMessage() {
            String message = original.getMessage();
            return message != null ? TextSanitizer.oneLine(message) : null;
        }
    }
}
