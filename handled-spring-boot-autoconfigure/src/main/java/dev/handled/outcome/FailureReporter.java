package dev.handled.outcome;

import dev.handled.HandleSource;
import dev.handled.internal.exception.CallbackFailureLog;
import dev.handled.internal.model.CodeRenames;
import dev.handled.internal.model.RetrySignal;
import dev.handled.internal.model.StatusLookalikes;
import dev.handled.internal.model.TraversalLimit;
import dev.handled.internal.text.TextSanitizer;
import dev.handled.property.ErrorKind;
import dev.handled.property.RateLimit;
import dev.handled.property.UpstreamError;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.boot.logging.LogLevel;
import org.springframework.util.Assert;
import org.springframework.util.function.SingletonSupplier;

/**
 * Logs and counts each failure once. It logs to {@code dev.handled.failures}, and prints the explanation to {@code
 * dev.handled.explain} at DEBUG. Inject the bean to report a failure that no transport sees:
 *
 * <pre>{@code
 * reporter.reportUnseen(Outcome.of(registry, exception), () -> "nightly import");
 * }</pre>
 *
 * <h2>The log entry</h2>
 *
 * <ul>
 *   <li>Invalid input is logged with only the route and the invalid fields.
 *   <li>The MDC field {@code errorType} is the class of the deciding exception, or else of the thrown one.
 *       OpenTelemetry's appender sends the MDC fields if it is set to capture them.
 *   <li>An aggregate is logged with the stack trace of the error that decided, unless its own trace is short and shows
 *       that error. Its own causes, and up to 20 of its other server errors, 500s first, are added as suppressed if
 *       they add a type or a stack trace. One trace prints at most 1,000 exceptions. If any of its errors is a 500,
 *       the entry is that of a 500.
 *   <li>For {@code handled.traces-per-minute}, two failures are the same if their status, code, types and stack frames
 *       are. Messages, the depth of a recursion, and the order and number of equal errors in an aggregate do not
 *       count. The last 1,000 are remembered, as one hash each. A 4xx that is logged with a trace then gets an
 *       {@code errorId} too, in the log alone.
 * </ul>
 *
 * <h2>Line breaks in exception messages</h2>
 *
 * <ul>
 *   <li>Boot's structured logging, the JSON of Logstash, Elastic, Logback or Log4j2, and OpenTelemetry get the real
 *       exception.
 *   <li>A text log, or an unknown format, gets a sanitised copy. It has the same stack trace, and the original's class
 *       and escaped message as its message.
 *   <li>With both kinds of appender, Logback gets the real class with an escaped message, and OpenTelemetry the real
 *       exception. Log4j2 gets the copy, so group its entries by {@code errorType}.
 *   <li>An aggregate with several server errors is always logged as a copy.
 * </ul>
 *
 * <p>Sentry gets one event for each 5xx as long as its deduplication is on. If a 5xx has no exception, as from an
 * {@code Err} or {@code sendError}, a {@code HandledException} stands in for the span and the event.
 *
 * @since 0.1.0
 */
public final class FailureReporter implements BeanFactoryAware {

    private static final int LOGGED_VIOLATIONS = 10;

    private final FailureLog failures;
    private final Log explanations = LogFactory.getLog("dev.handled.explain");
    private final Map<Integer, LogLevel> levels;
    private final Consumer<Outcome> counter;
    private final StackTraceRateLimiter traces;
    private final Set<Integer> traced;
    private volatile Supplier<List<FailureListener>> listeners = List::of;
    private volatile Supplier<CodeRenames> renames = () -> CodeRenames.NONE;
    private final Set<String> warnedHandles = ConcurrentHashMap.newKeySet();

    /**
     * @param levels the log level by status, in place of ERROR for 500, WARN for other 5xx and DEBUG for the rest
     * @param counter is told of every failure
     */
    public FailureReporter(Map<Integer, LogLevel> levels, Consumer<Outcome> counter) {
        this(levels, counter, -1);
    }

    /**
     * Limits the stack traces of repeated failures.
     *
     * @param tracesPerMinute how often in a minute the same failure is logged with its stack trace, or -1 for no limit
     */
    public FailureReporter(Map<Integer, LogLevel> levels, Consumer<Outcome> counter, int tracesPerMinute) {
        Assert.isTrue(
                tracesPerMinute >= 1 || tracesPerMinute == -1,
                () -> "'tracesPerMinute' must be at least 1, or -1 for no limit, but is " + tracesPerMinute);
        this.traces = new StackTraceRateLimiter(tracesPerMinute, System::nanoTime);
        this.levels = Map.copyOf(levels);
        this.counter = counter;
        this.failures = new FailureLog(null);
        this.traced = Set.of();
    }

    private FailureReporter(FailureReporter template, FailureLog failures, Set<Integer> traced) {
        this.traced = traced;
        this.traces = template.traces;
        this.levels = template.levels;
        this.counter = template.counter;
        this.listeners = template.listeners;
        this.renames = template.renames;
        this.failures = failures;
    }

    /**
     * Returns a reporter that always, or never, escapes the line breaks in a logged exception. By default that depends on the
     * log format: text logs need it, and JSON logs do not.
     */
    public FailureReporter escapingExceptions(boolean escape) {
        return new FailureReporter(this, new FailureLog(escape), traced);
    }

    /** Returns a reporter that logs these statuses with their stack trace at any level. Invalid input never has one. */
    public FailureReporter withStackTracesFor(Set<Integer> statuses) {
        return new FailureReporter(this, failures, Set.copyOf(statuses));
    }

    /** As a bean, the reporter notifies the {@link FailureListener} beans. It finds them at the first failure, since one may depend on it. */
    @Override
    public void setBeanFactory(BeanFactory beans) {
        this.renames = SingletonSupplier.of(() -> CodeRenames.in(beans));
        this.listeners = SingletonSupplier.of(() ->
                beans.getBeanProvider(FailureListener.class).orderedStream().toList());
    }

    /**
     * Reports a failure. It never throws, so that a broken appender or meter cannot prevent the response.
     *
     * @param operation says what was being served; it is called only if an entry is written
     * @return for a 5xx, the id that is in the log entry
     */
    public Optional<String> report(Outcome outcome, Supplier<String> operation) {
        return report(outcome, operation, false);
    }

    /**
     * Like {@link #report}, for a failure that no client sees, as in a scheduled job. The log is then its only trace, so
     * even a 4xx is logged at WARN or above, with its stack trace. An error that has a log level of its own keeps it.
     */
    public Optional<String> reportUnseen(Outcome outcome, Supplier<String> operation) {
        return report(outcome, operation, outcome.property(LogLevel.class).isEmpty());
    }

    private Optional<String> report(Outcome given, Supplier<String> operation, boolean unseen) {
        String errorId = given.status() >= 500 ? newErrorId() : null;
        try {
            Outcome outcome = given.renamedBy(renames.get());
            log(outcome, operation, errorId, unseen);
            if (outcome.status() < 300) {
                warnOfSuccess(outcome);
            }
            if (explanations.isDebugEnabled()) {
                explanations.debug(outcome + "\n"
                        + outcome.explanation().toString().indent(2).stripTrailing());
            }
            notifyListeners(outcome, Optional.ofNullable(errorId));
            counter.accept(outcome);
        } catch (Throwable fault) {
            failures.write(
                    LogLevel.ERROR, "Could not report a " + given + ", errorId=" + errorId, Map.of(), List.of(fault));
        }
        return Optional.ofNullable(errorId);
    }

    private void notifyListeners(Outcome outcome, Optional<String> errorId) {
        for (FailureListener listener : listeners.get()) {
            try {
                OpenSessions.runWithout(() -> listener.onFailure(outcome, errorId));
            } catch (Throwable fault) {
                CallbackFailureLog.report(
                        CallbackFailureLog.reportedFor(listener),
                        "The FailureListener " + listener.getClass().getName(),
                        fault);
            }
        }
    }

    /** Notes that the caller went away, which is no failure of this service. */
    public void reportClientLeft(Supplier<String> operation) {
        if (failures.isEnabled(LogLevel.DEBUG)) {
            failures.write(LogLevel.DEBUG, operation.get() + " ended because the client left", Map.of(), List.of());
        }
    }

    /** Describes each exception in the cause chain in one line. The lines are not fit for clients. */
    public static List<String> causes(Object error) {
        return LogSafeThrowables.chain(error);
    }

    @SuppressWarnings("ReferenceEquality")
    private void log(Outcome outcome, Supplier<String> operation, @Nullable String errorId, boolean unseen) {
        int status = outcome.status();
        int loggedAs = status > 500 && AggregateFaults.areHiddenIn(outcome) ? 500 : status;
        LogLevel byStatus = levels.getOrDefault(
                loggedAs, loggedAs == 500 ? LogLevel.ERROR : loggedAs > 500 ? LogLevel.WARN : LogLevel.DEBUG);
        LogLevel level = loggedAs == status ? outcome.property(LogLevel.class).orElse(byStatus) : byStatus;
        if (unseen && level != LogLevel.ERROR && level != LogLevel.FATAL) {
            level = LogLevel.WARN;
        }
        if (!failures.isEnabled(level)) {
            return;
        }
        // The exceptions of invalid input quote what the client sent, which may be a password.
        boolean invalidInput = outcome.isInputError() && status < 500;
        List<Throwable> exceptions = !invalidInput
                        && (loggedAs == 500
                                || unseen
                                || (traced.contains(status) && outcome.kind().orElse(null) != ErrorKind.INVALID_INPUT)
                                || level == LogLevel.ERROR
                                || level == LogLevel.FATAL)
                ? exceptions(outcome)
                : List.of();
        // A repeat refers to the entry that has the stack trace, so a 4xx with a stack trace needs an id too.
        String id = errorId == null && !exceptions.isEmpty() && traces.areLimited() ? newErrorId() : errorId;
        String sameAs = id != null && !exceptions.isEmpty()
                ? traces.earlierEntry(status + outcome.code(), exceptions, id)
                : null;

        StringBuilder line = new StringBuilder(operation.get())
                .append(" failed with ")
                .append(status)
                .append(' ')
                .append(outcome.code());
        if (id != null) {
            line.append(" errorId=").append(id);
        }
        outcome.property(RateLimit.class)
                .flatMap(RateLimit::debug)
                .ifPresent(debug -> line.append(" (").append(debug).append(')'));
        outcome.mistakenHandle()
                .ifPresent(handle -> line.append(" (the " + handle.property().getSimpleName() + " of the handle '"
                        + handle.name() + "' " + StatusLookalikes.HINT + ")"));
        RetrySignals signals = outcome.signals();
        if (signals.has(RetrySignal.NOT_SENT) && !signals.has(RetrySignal.RETRIED)) {
            line.append(" (the outgoing call was not sent, as an earlier Retry-After has not passed)");
        }
        if (sameAs != null) {
            line.append(" sameAs=").append(sameAs);
            exceptions = List.of();
        }
        if (invalidInput) {
            outcome.violations().stream()
                    .limit(LOGGED_VIOLATIONS)
                    .forEach(violation -> line.append(' ').append(violation));
        } else if (exceptions.isEmpty()
                || exceptions.get(0) != outcome.error()
                || outcome.decidedAt().orElse(null) == TraversalLimit.HERE) {
            line.append(": ").append(summary(outcome));
        }
        failures.write(level, line.toString(), fields(outcome, signals, id), exceptions);
    }

    /** A success status for an exception is mostly a slip, and it hides the bug from the client and from the log. */
    private void warnOfSuccess(Outcome outcome) {
        HandleSource source = outcome.decidedBy().orElseThrow();
        Object error = outcome.decidedAt().orElseThrow();
        String subject = source.equals(HandleSource.ITSELF)
                ? error.getClass().getName() + " has"
                : "The handle '" + source.name() + "' maps an error to";
        if (!source.builtIn() && warnedHandles.add(subject)) {
            failures.write(
                    LogLevel.WARN,
                    subject + " the status " + outcome.status()
                            + ", so the client sees a success and the error is logged only at DEBUG. Use a 4xx or 5xx status. This is logged once.",
                    Map.of(),
                    outcome.exception().stream().toList());
        }
    }

    /** The names have a prefix because log tools reserve plain ones: some read {@code status} as the log level. */
    private static Map<String, String> fields(Outcome outcome, RetrySignals signals, @Nullable String errorId) {
        Map<String, String> fields = new LinkedHashMap<>();
        if (errorId != null) {
            fields.put("errorId", errorId);
        }
        fields.put("errorCode", TextSanitizer.oneLine(outcome.code()));
        fields.put("errorStatus", Integer.toString(outcome.status()));
        outcome.decidedAt()
                .filter(Throwable.class::isInstance)
                .or(outcome::exception)
                .ifPresent(exception ->
                        fields.put("errorType", exception.getClass().getName()));
        fields.put(
                "errorHandle",
                outcome.refusal()
                        .map(refusal -> refusal.handle)
                        .or(() -> outcome.decidedBy().map(HandleSource::name))
                        .orElse("none"));
        Optional.ofNullable(signals.upstreamError())
                .flatMap(UpstreamError::code)
                .ifPresent(code -> fields.put("upstreamCode", fieldValue(code)));
        signals.upstreamErrorId().ifPresent(id -> fields.put("upstreamErrorId", fieldValue(id)));
        return fields;
    }

    private static String fieldValue(String fromAnotherService) {
        return TextSanitizer.oneLine(TextSanitizer.cut(fromAnotherService, 200));
    }

    private static List<Throwable> exceptions(Outcome outcome) {
        Throwable main = outcome.exception().orElse(null);
        List<Throwable> all = AggregateFaults.notShownBy(main, outcome);
        if (main != null) {
            all.add(0, main);
        }
        return all;
    }

    private static String summary(Outcome outcome) {
        String summary = String.join(" <- ", causes(outcome.explanation().root().error()))
                + outcome.member()
                        .map(member -> ", among them " + String.join(" <- ", causes(member)))
                        .orElse("");
        return outcome.decidedAt().orElse(null) == TraversalLimit.HERE ? summary + ". " + TraversalLimit.HERE : summary;
    }

    /** The id only has to be found in a log, and a secure generator may block an event loop. */
    private static String newErrorId() {
        return HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    }
}
