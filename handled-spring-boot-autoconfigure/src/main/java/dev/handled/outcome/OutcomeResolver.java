package dev.handled.outcome;

import dev.handled.internal.model.CodeRenames;
import dev.handled.internal.text.MessageLookup;
import dev.handled.internal.text.OnceOnlyWarnings;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.function.SingletonSupplier;

/**
 * All that an adapter for another transport needs: the decision, its translated texts, and the log entry and metrics. Inject
 * the bean:
 *
 * <pre>{@code
 * Outcome outcome = resolver.resolve(error);
 * Optional<String> errorId = resolver.report(outcome, () -> "tool " + name);
 * ProblemTexts texts = resolver.describe(outcome, () -> locale);
 * }</pre>
 *
 * <p>It is thread-safe and does not block. For an HTTP request, use {@code ProblemWriter} or {@code ReactiveProblemWriter},
 * which also see the request.
 */
public final class OutcomeResolver {

    private final Function<Object, Outcome> decider;
    private final FailureReporter reporter;
    private final Supplier<MessageLookup> messages;
    private final Supplier<CodeRenames> renames;
    private final OnceOnlyWarnings warnings = new OnceOnlyWarnings();

    /** The bean factory supplies the application's {@code MessageSource}, if it has one. */
    public OutcomeResolver(Function<Object, Outcome> decider, FailureReporter reporter, BeanFactory beans) {
        this.decider = decider;
        this.reporter = reporter;
        this.renames = SingletonSupplier.of(() -> CodeRenames.in(beans));
        this.messages = SingletonSupplier.of(() -> new MessageLookup(beans));
    }

    /** Decides what an exception or an error value means, without logging or counting it. */
    public Outcome resolve(Object error) {
        return decider.apply(error).renamedBy(renames.get());
    }

    /** Returns the texts for the client. The locale is asked for only where the application has messages. */
    public ProblemTexts describe(Outcome outcome, Supplier<Locale> locale) {
        return new ProblemTranslator(messages.get(), warnings, outcome, locale).describe();
    }

    /**
     * Logs and counts the failure, and notifies the {@link FailureListener} beans. Call it once for each failure. It never throws.
     *
     * @param operation starts the log message, as in {@code GET /orders/7}
     * @return for a 5xx, the id that is in the log entry
     */
    public Optional<String> report(Outcome outcome, Supplier<String> operation) {
        return reporter.report(outcome, operation);
    }

    /**
     * Like {@link #report}, for a failure that no client sees, as in a message listener. It is logged at WARN or above with
     * its stack trace, unless the error has a log level of its own.
     */
    public Optional<String> reportUnseen(Outcome outcome, Supplier<String> operation) {
        return reporter.reportUnseen(outcome, operation);
    }
}
