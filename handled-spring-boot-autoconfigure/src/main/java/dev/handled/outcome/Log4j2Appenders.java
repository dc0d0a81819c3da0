package dev.handled.outcome;

import dev.handled.internal.exception.OptionalTypes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.AsyncAppender;
import org.apache.logging.log4j.core.config.LoggerConfig;

/** Finds out which formats Log4j2 writes the failure log in. */
final class Log4j2Appenders {

    /** Appenders and layouts whose output no exception message can break out of. */
    private static final Predicate<Class<?>> STRUCTURED = OptionalTypes.extending(
            "org.springframework.boot.logging.log4j2.StructuredLogLayout",
            "org.apache.logging.log4j.layout.template.json.JsonTemplateLayout",
            "org.apache.logging.log4j.core.layout.JsonLayout",
            "org.apache.logging.log4j.core.layout.GelfLayout",
            "co.elastic.logging.log4j2.EcsLayout",
            "io.opentelemetry.instrumentation.log4j.appender.v2_17.OpenTelemetryAppender");

    private Log4j2Appenders() {}

    /** Returns one entry for each appender that the failure log reaches, and none where Log4j2 only forwards to SLF4J. */
    static List<Boolean> areStructured() {
        List<Boolean> structured = new ArrayList<>();
        LoggerConfig config = LogManager.getLogger(FailureLog.NAME) instanceof Logger logger ? logger.get() : null;
        for (; config != null; config = config.isAdditive() ? config.getParent() : null) {
            addAppenders(config.getAppenders().values(), structured);
        }
        return structured;
    }

    private static void addAppenders(Collection<Appender> appenders, List<Boolean> structured) {
        for (Appender appender : appenders) {
            if (appender instanceof AsyncAppender async) {
                addAppenders(async.getAppenders(), structured);
            } else {
                Object layout = appender.getLayout();
                structured.add(
                        STRUCTURED.test(appender.getClass()) || (layout != null && STRUCTURED.test(layout.getClass())));
            }
        }
    }
}
