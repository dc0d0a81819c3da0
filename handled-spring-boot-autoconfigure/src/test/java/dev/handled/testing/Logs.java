package dev.handled.testing;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import org.slf4j.bridge.SLF4JBridgeHandler;
import org.springframework.boot.logging.LoggingSystem;

/** Gathers what is logged while it is open: everything from INFO up, and our failures from DEBUG up. */
public final class Logs extends AppenderBase<ILoggingEvent> implements AutoCloseable {

    private final List<ILoggingEvent> events = new CopyOnWriteArrayList<>();
    private final List<Logger> lowered = new ArrayList<>();

    public Logs(String... moreAtDebug) {
        install();
        Stream.concat(Stream.of("dev.handled.failures"), Arrays.stream(moreAtDebug))
                .map(Logs::logger)
                .forEach(lowered::add);
        lowered.forEach(logger -> logger.setLevel(Level.DEBUG));
        start();
        logger(Logger.ROOT_LOGGER_NAME).addAppender(this);
    }

    /** Keeps Boot from resetting Logback with each application, and brings Tomcat's log into it. */
    static void install() {
        System.setProperty(LoggingSystem.SYSTEM_PROPERTY, LoggingSystem.NONE);
        if (!SLF4JBridgeHandler.isInstalled()) {
            SLF4JBridgeHandler.removeHandlersForRootLogger();
            SLF4JBridgeHandler.install();
        }
    }

    /** Returns each event that is ours, a warning or worse, as its level, message and stack trace. */
    public List<String> lines() {
        return events.stream()
                .filter(event -> event.getLoggerName().startsWith("dev.handled")
                        || event.getLevel().isGreaterOrEqual(Level.WARN))
                .map(event -> event.getLevel() + " " + event.getFormattedMessage()
                        + (event.getThrowableProxy() == null
                                ? ""
                                : "\n" + ThrowableProxyUtil.asString(event.getThrowableProxy())))
                .toList();
    }

    /** Returns the MDC fields of the last failure that the starter logged. */
    public Map<String, String> fields() {
        return events.stream()
                .filter(event -> event.getLoggerName().equals("dev.handled.failures"))
                .reduce((earlier, later) -> later)
                .orElseThrow()
                .getMDCPropertyMap();
    }

    public String only() {
        assertThat(lines()).hasSize(1);
        return lines().get(0);
    }

    @Override
    protected void append(ILoggingEvent event) {
        event.prepareForDeferredProcessing();
        events.add(event);
    }

    @Override
    public void close() {
        logger(Logger.ROOT_LOGGER_NAME).detachAppender(this);
        lowered.forEach(logger -> logger.setLevel(null));
    }

    private static Logger logger(String name) {
        return (Logger) LoggerFactory.getLogger(name);
    }
}
