package dev.handled.outcome;

import dev.handled.internal.model.CodeDescriptions;
import dev.handled.internal.model.CodeRenames;
import dev.handled.internal.model.FailedRequestHolder;
import dev.handled.internal.text.MessageLookup;
import dev.handled.internal.text.OnceOnlyWarnings;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.function.SingletonSupplier;

/**
 * All that an adapter for another transport needs: the decision, its translated texts, and the log entry and metrics. Inject
 * the bean:
 *
 * <pre>{@code
 * FailedOperation operation = FailedOperation.in(locale).mayHaveWritten(true);
 * Outcome outcome = resolver.resolve(error, operation);
 * Optional<String> errorId = resolver.report(outcome, () -> "tool " + name);
 * Map<String, Object> fields = resolver.fields(outcome, resolver.explain(outcome, operation), errorId);
 * }</pre>
 *
 * <p>It is thread-safe and does not block. For an HTTP request, use {@code ProblemWriter} or {@code ReactiveProblemWriter},
 * which also see the request.
 *
 * @since 0.3.0
 */
public final class OutcomeResolver {

    private final Function<Object, Outcome> decider;
    private final FailureReporter reporter;
    private final Supplier<MessageLookup> messages;
    private final Supplier<CodeRenames> renames;
    private final Supplier<ProblemFieldsFactory> fields;
    private final ObjectProvider<CodeDescriptions> descriptions;
    private final OnceOnlyWarnings warnings = new OnceOnlyWarnings();

    /** The bean factory supplies the application's {@code MessageSource}, if it has one. */
    public OutcomeResolver(Function<Object, Outcome> decider, FailureReporter reporter, BeanFactory beans) {
        this.decider = decider;
        this.reporter = reporter;
        this.fields = SingletonSupplier.of(() -> new ProblemFieldsFactory(beans));
        this.descriptions = beans.getBeanProvider(CodeDescriptions.class);
        this.renames = SingletonSupplier.of(() -> CodeRenames.in(beans));
        this.messages = SingletonSupplier.of(() -> new MessageLookup(beans));
    }

    /** Decides what an exception or an error value means, without logging or counting it. */
    public Outcome resolve(Object error) {
        return decider.apply(error).renamedBy(renames.get());
    }

    /** Like {@link #resolve(Object)}, but considers what the operation may have written, and translates violations into its locale. */
    public Outcome resolve(Object error, FailedOperation operation) {
        return FailedRequestHolder.callWith(operation.asRequest(), () -> resolve(error));
    }

    /**
     * Like {@link #describe}, for a client that sees no title. There is always a detail: for an error with no message it is the
     * catalogue's description of its code, or else the title.
     */
    public ProblemTexts explain(Outcome outcome, FailedOperation operation) {
        ProblemTexts texts = describe(outcome, () -> operation.locale);
        String detail = texts.detail()
                .or(() -> messages.get().find("handled.description." + outcome.code(), null, () -> operation.locale))
                .or(() -> descriptions.stream().findFirst().flatMap(catalog -> catalog.describe(outcome.ownCode())))
                .orElse(texts.title());
        return new ProblemTexts(texts.title(), Optional.of(detail), texts.type(), texts.language());
    }

    /**
     * Returns the problem's fields in a new map, which is safe to send: {@code code} and, where they apply, {@code detail}, {@code
     * retryable}, {@code retryAfter}, {@code errors}, {@code errorsOmitted}, {@code errorId} and the error's extensions. An extension
     * that holds an exception is left out. An HTTP body is this map with HTTP's own fields.
     */
    public Map<String, Object> fields(Outcome outcome, ProblemTexts texts, Optional<String> errorId) {
        return fields.get().of(outcome, texts, errorId);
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
