package dev.handled.outcome;

import dev.handled.internal.text.TextSanitizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.boot.logging.LogLevel;
import org.springframework.util.ClassUtils;

/**
 * Writes to the logger {@code dev.handled.failures}. A line break in an exception's message could forge an entry in a text
 * log, so there the exception is replaced by a sanitised copy. A JSON log escapes it itself, and gets the real exception.
 */
final class FailureLog {

    static final String NAME = "dev.handled.failures";

    private static final ClassLoader LOADER = FailureLog.class.getClassLoader();
    private static final boolean SLF4J = ClassUtils.isPresent("org.slf4j.MDC", LOADER);
    private static final boolean LOGBACK = ClassUtils.isPresent("ch.qos.logback.classic.Logger", LOADER);
    private static final boolean LOG4J2 = ClassUtils.isPresent("org.apache.logging.log4j.core.Logger", LOADER);

    private final Log log = LogFactory.getLog(NAME);
    private final @Nullable Boolean escape;

    /** With null, the appenders decide whether exceptions are escaped. */
    FailureLog(@Nullable Boolean escape) {
        this.escape = escape;
    }

    boolean isEnabled(LogLevel level) {
        return switch (level) {
            case TRACE -> log.isTraceEnabled();
            case DEBUG -> log.isDebugEnabled();
            case INFO -> log.isInfoEnabled();
            case WARN -> log.isWarnEnabled();
            case ERROR -> log.isErrorEnabled();
            case FATAL -> log.isFatalEnabled();
            case OFF -> false;
        };
    }

    /**
     * Writes one entry.
     *
     * @param fields are put in the MDC for this entry, which structured formats write as fields
     * @param exceptions the exception to log, if any, followed by those to show as suppressed
     */
    void write(LogLevel level, String message, Map<String, String> fields, List<Throwable> exceptions) {
        Runnable entry = () -> write(level, TextSanitizer.oneLine(message), exceptions);
        if (SLF4J && !fields.isEmpty()) {
            MdcFields.runWith(fields, entry);
        } else {
            entry.run();
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void write(LogLevel level, String line, List<Throwable> exceptions) {
        if (exceptions.isEmpty()) {
            level.log(log, line);
            return;
        }
        Throwable original = exceptions.get(0);
        Throwable safe = LogSafeThrowables.stackTrace(original, exceptions.subList(1, exceptions.size()));
        if (safe == original
                || exceptions.size() > 1
                || Boolean.TRUE.equals(escape)
                || !LogSafeThrowables.canBePrinted(original)) {
            level.log(log, line, safe);
            return;
        }
        // Asked for each entry, as an application can reconfigure its logging while it runs.
        List<Boolean> structured = escape != null ? List.of(true) : appendersAreStructured();
        if (!structured.contains(true)) {
            level.log(log, line, safe);
        } else if (!structured.contains(false)) {
            level.log(log, line, original);
        } else if (usesLogback()) {
            LogbackAppenders.writeForBothFormats(level, line, original, safe);
        } else {
            level.log(log, line, safe);
        }
    }

    /** Says for each appender whether it escapes line breaks. The list is empty for an unknown logging library. */
    private static List<Boolean> appendersAreStructured() {
        if (usesLogback()) {
            return LogbackAppenders.areStructured();
        }
        return LOG4J2 ? Log4j2Appenders.areStructured() : List.of();
    }

    private static boolean usesLogback() {
        return LOGBACK && LogbackAppenders.isInUse();
    }

    /** Loaded only where SLF4J is present. */
    private static final class MdcFields {

        static void runWith(Map<String, String> fields, Runnable action) {
            Map<String, @Nullable String> previous = new HashMap<>();
            fields.forEach((name, value) -> {
                previous.put(name, MDC.get(name));
                MDC.put(name, value);
            });
            try {
                action.run();
            } finally {
                previous.forEach((name, value) -> {
                    if (value != null) {
                        MDC.put(name, value);
                    } else {
                        MDC.remove(name);
                    }
                });
            }
        }
    }
}
