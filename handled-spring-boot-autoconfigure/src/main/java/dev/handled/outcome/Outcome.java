package dev.handled.outcome;

import dev.handled.Explanation;
import dev.handled.HandleRegistry;
import dev.handled.HandleSource;
import dev.handled.internal.model.AbsentField;
import dev.handled.internal.model.CodeRenames;
import dev.handled.internal.model.FailedRequest;
import dev.handled.internal.model.FailedRequestHolder;
import dev.handled.internal.model.MadeUpError;
import dev.handled.internal.model.ProblemTitle;
import dev.handled.internal.model.Refusal;
import dev.handled.internal.model.RelayedFields;
import dev.handled.internal.model.RetrySignal;
import dev.handled.internal.model.StatusLookalikes;
import dev.handled.internal.model.TypeUri;
import dev.handled.internal.spring.InputErrors;
import dev.handled.internal.text.TextSanitizer;
import dev.handled.property.Effect;
import dev.handled.property.ErrorCode;
import dev.handled.property.ErrorKind;
import dev.handled.property.Extension;
import dev.handled.property.InputError;
import dev.handled.property.PublicMessage;
import dev.handled.property.RateLimit;
import dev.handled.property.RetryHint;
import dev.handled.property.UpstreamError;
import dev.handled.property.Violation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.logging.LogLevel;

/**
 * What a failure means to a caller: its status, code, message and retry advice. Every transport and the retrier work
 * from this one decision.
 *
 * <pre>{@code
 * Outcome outcome = Outcome.of(registry, exception);
 * if (outcome.canRetry(job.isIdempotent())) {
 *     queue.retryIn(outcome.minimumRetryDelay().orElse(Duration.ofSeconds(1)));
 * }
 * }</pre>
 *
 * <h2>Rules for rare cases</h2>
 *
 * <ul>
 *   <li>If one handle supplies several, an exact status beats a kind, which beats a {@code RateLimit}.
 *   <li>An exception that an error lists among its properties counts as a cause. Where nothing gives a status, a
 *       declared code or message is still sent with the 500.
 *   <li>A built-in handle's texts are used only if it decided the status. If it is overridden, it keeps its violations
 *       for a 400 or 422, and its headers for the same status.
 *   <li>A {@code RetryHint} from a cause of the deciding exception counts only with a 429, 502, 503 or 504.
 *   <li>If the deciding error of an aggregate invites a retry, an error that may have taken effect decides instead. A
 *       part that the registry's limits kept it from visiting counts as a 500.
 *   <li>A handle's 304 keeps the {@code ETag} and caching headers. A handle that gives a 2xx is obeyed, with one
 *       warning.
 *   <li>A mapped JDK exception beats a binding failure's 400 only if the application's code threw it. Inside a
 *       database error, such as an {@code IOException} below the driver's exception, it does not beat the built-in
 *       handle.
 *   <li>The text of an exception that a Spring project created, such as Cloud Gateway, is not a declaration and is not
 *       sent.
 * </ul>
 *
 * @since 0.1.0
 */
public final class Outcome {

    private static final int MESSAGE_LIMIT = 2_000;
    private static final int NAME_LIMIT = 500;
    private static final int VIOLATION_LIMIT = 100;
    private static final int READABLE_TRACES = 50;
    private static final Duration MAX_DELAY = Duration.ofSeconds(Integer.MAX_VALUE);

    /** The properties that a decision reads. */
    private static final List<Class<?>> VOCABULARY = Stream.concat(
                    Stream.<Class<?>>of(
                            ErrorKind.class,
                            RateLimit.class,
                            RetryHint.class,
                            Effect.class,
                            ErrorCode.class,
                            PublicMessage.class,
                            Violation.class,
                            Extension.class,
                            LogLevel.class,
                            Integer.class,
                            AbsentField.class,
                            ProblemTitle.class,
                            TypeUri.class),
                    SpringWebProperties.types().stream())
            .toList();

    private final Explanation explanation;
    private final OutcomeEvaluator evaluator;
    private final PartialOutcome result;
    private final List<Object> exposed;
    private final RetryAdvice retry;

    /** Whether repeating the failed HTTP request could repeat a write of its handler's, or a call that was given up on. */
    private final boolean repeatsAWrite;

    private final CodeRenames.@Nullable Rename rename;

    private volatile @Nullable RetrySignals signals;

    private Outcome(Outcome original, CodeRenames.Rename rename) {
        this.explanation = original.explanation;
        this.evaluator = original.evaluator;
        this.result = original.result;
        this.exposed = original.exposed;
        this.retry = original.retry;
        this.repeatsAWrite = original.repeatsAWrite;
        this.rename = rename;
    }

    private Outcome(Explanation explanation) {
        this.rename = null;
        this.explanation = explanation;
        this.evaluator = new OutcomeEvaluator(explanation.root());
        this.result = evaluator.outcomeOf(explanation.root());
        this.exposed = result.exposed().toList();
        RetryAdvice stated = result.retry();
        this.repeatsAWrite = repeatsAWrite(stated);
        FailedRequest request = FailedRequestHolder.request();
        // An HTTP caller is stopped by a header, and may still be told that a later attempt can succeed.
        this.retry = repeatsAWrite
                        && request != null
                        && request.mayHaveWritten()
                        && (request.method().isEmpty() || effect().orElse(null) == Effect.UNKNOWN)
                ? new RetryAdvice(RetryHint.no(), stated.after())
                : stated;
    }

    /** A built-in handle knows only the step that failed. Earlier steps of the same request may have written something. */
    private boolean repeatsAWrite(RetryAdvice stated) {
        StatusDecision decision = result.decision();
        FailedRequest request = FailedRequestHolder.request();
        if (!(stated.isRetryable() || RetrySignal.isInvitedBy(status())) || decision == null || request == null) {
            return false;
        }
        boolean own = decision.isDeclaredByApplication() && !signals().has(RetrySignal.RELAYED);
        boolean atRisk = own
                ? request.gaveUpOnACall() || (request.mayHaveWritten() && translatesAFailedCall())
                : request.mayHaveWritten();
        return atRisk && !signals().applicationAllowsRetry(effect().orElse(null));
    }

    /** An application that catches a failed call and throws its own 503 has not said that nothing was written. */
    private boolean translatesAFailedCall() {
        return effect().orElse(null) == Effect.UNKNOWN
                || (status() != 429 && upstreamError().isPresent());
    }

    /** Decides, without logging or counting anything. Unlike {@link OutcomeResolver#resolve}, it does not apply {@code handled.codes}. */
    public static Outcome of(HandleRegistry registry, Object error) {
        return new Outcome(registry.explain(error, VOCABULARY));
    }

    Outcome renamedBy(CodeRenames renames) {
        CodeRenames.Rename found =
                renames.isEmpty() || rename != null || property(ErrorCode.class).isPresent()
                        ? null
                        : renames.of(code(), status());
        return found != null ? new Outcome(this, found) : this;
    }

    Optional<CodeRenames.Rename> rename() {
        return Optional.ofNullable(rename);
    }

    /** Returns the error as it was given, with all its wrappers. For a response of Spring Security's own, that is its status. */
    public Object error() {
        markErrorRead();
        return explanation.root().error() instanceof Refusal refusal
                ? refusal.status
                : explanation.root().error();
    }

    Optional<Refusal> refusal() {
        return explanation.root().error() instanceof Refusal refusal ? Optional.of(refusal) : Optional.empty();
    }

    private void markErrorRead() {
        if (explanation.root().error() instanceof MadeUpError example) {
            example.markRead();
        }
    }

    /**
     * Returns the exception whose stack trace explains the failure. That is the error itself, unless the error is a
     * value that holds an exception, or an aggregate whose own trace would not show the error that decided.
     */
    @SuppressWarnings("ReferenceEquality")
    public Optional<Throwable> exception() {
        Throwable inside = firstException(Objects.requireNonNullElse(result.member(), explanation.root()));
        if (!(error() instanceof Throwable thrown)) {
            return Optional.ofNullable(inside);
        }
        if (inside == null || inside == thrown) {
            return Optional.of(thrown);
        }
        List<Throwable> shown = LogSafeThrowables.shownBy(thrown, READABLE_TRACES);
        return Optional.of(
                shown.size() < READABLE_TRACES && shown.stream().anyMatch(link -> link == inside) ? thrown : inside);
    }

    private static @Nullable Throwable firstException(Explanation.Link start) {
        Explanation.Link link = start;
        while (!(link.error() instanceof Throwable) && !link.inner().isEmpty()) {
            link = link.inner().get(0);
        }
        return link.error() instanceof Throwable found ? found : null;
    }

    /** Returns the HTTP status. */
    public int status() {
        return result.status();
    }

    /** Returns the kind, unless an exact status took its place. */
    public Optional<ErrorKind> kind() {
        StatusDecision decision = result.decision();
        return Optional.ofNullable(decision != null ? decision.kind() : ErrorKind.INTERNAL);
    }

    /** Returns the declared code, else the one in {@code handled.codes}, else the kind or status in lower snake case. */
    public String code() {
        return rename != null ? rename.code() : ownCode();
    }

    String ownCode() {
        return property(ErrorCode.class)
                .map(code -> TextSanitizer.cut(code.value(), NAME_LIMIT))
                .or(() -> kind().map(KindCodes::of))
                .orElseGet(() -> SpringWebProperties.code(status()));
    }

    /** Returns the text for the client, cut at 2,000 characters. */
    public Optional<String> message() {
        return rename != null ? ownMessage().or(() -> rename().map(CodeRenames.Rename::message)) : ownMessage();
    }

    Optional<String> ownMessage() {
        return property(PublicMessage.class).map(message -> TextSanitizer.cut(message.value(), MESSAGE_LIMIT));
    }

    public boolean retryable() {
        RetryHint hint = retry.hint();
        return hint != null ? hint.retryable() : status() == 429 || status() == 503 || status() == 504;
    }

    /** Returns the hint that overrode what the status implies, if there was one. */
    public Optional<RetryHint> retryHint() {
        return Optional.ofNullable(retry.hint());
    }

    /**
     * Returns whether the failed call may have done its work. The outermost exception that states an effect wins,
     * whichever decided the status. In an aggregate one {@code UNKNOWN} is enough. Where no effect is stated, a timeout
     * anywhere makes it {@code UNKNOWN}.
     */
    public Optional<Effect> effect() {
        return Optional.ofNullable(evaluator.effectOf(explanation.root()));
    }

    /** Returns the exact retry delay for the caller, at most 2,147,483,647 seconds. */
    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(retry.after()).map(delay -> delay.compareTo(MAX_DELAY) > 0 ? MAX_DELAY : delay);
    }

    /**
     * Returns whether another attempt can succeed and is safe. Unlike {@link #retryable()}, it considers the {@link #effect()}:
     * a call that was cut off, or whose service sent {@code X-Should-Retry: false}, may have written something. {@code
     * Retrier} also obeys that header as a request not to retry at once.
     *
     * @param idempotent whether the operation does no harm if it runs twice
     */
    public boolean canRetry(boolean idempotent) {
        RetrySignals signals = signals();
        Effect effect = effect().orElse(null);
        boolean stopped = signals.has(RetrySignal.DO_NOT_RETRY);
        if (!idempotent && (effect == Effect.UNKNOWN || (stopped && effect == null))) {
            return false;
        }
        if (stopped && (status() == 503 || status() == 504) && !signals.applicationRefusesRetry()) {
            return true; // An outage ends, whatever its responses say.
        }
        RetryHint hint = retry.or(evaluator.adviceOf(explanation.root())).hint();
        return effect == Effect.UNKNOWN ? hint == null || hint.retryable() : retryable();
    }

    /**
     * Returns the shortest delay before this service may try again. Unlike {@link #retryAfter()}, it includes a called
     * service's delay that is not passed on to this service's caller, such as that of a 502.
     */
    public Optional<Duration> minimumRetryDelay() {
        return retryAfter()
                .or(() -> Optional.ofNullable(
                        evaluator.adviceOf(explanation.root()).after()))
                .or(() -> signals().unsentDelay());
    }

    /**
     * Returns whether the failure is that of one outgoing HTTP request whose method is idempotent, such as GET or PUT. The
     * exceptions of WebClient and Feign show the method; those of RestClient do so only where the client policy retries.
     */
    public boolean isFromIdempotentCall() {
        return signals().isOneIdempotentCall();
    }

    /**
     * Returns whether callers should be told not to retry automatically, even if a later attempt may succeed. That is so
     * where the failed call was retried already, where the called service said not to retry or gave a final response,
     * where a 429 or a like status has {@code RetryHint.no()}, and where repeating the request could repeat a write. Over HTTP it becomes {@code X-Should-Retry: false}.
     */
    public boolean stopsAutomaticRetries() {
        // A caller cannot tell this 502 from that of a gateway that lost its connection, which it would retry.
        boolean finalResponse = status() == 502
                && !retryable()
                && property(UpstreamError.class).isPresent()
                && effect().orElse(null) != Effect.UNKNOWN;
        // Callers retry these statuses unasked, and few of them read the body.
        boolean refused = RetryHint.no().equals(retry.hint()) && (status() == 408 || RetrySignal.isInvitedBy(status()));
        if (repeatsAWrite || finalResponse || refused) {
            return true;
        }
        RetrySignals signals = signals();
        return signals.has(RetrySignal.DO_NOT_RETRY) || signals.has(RetrySignal.RETRIED);
    }

    /**
     * Returns whether {@link #retryAfter()} is the delay of a called service, so that this service's other routes may be
     * unaffected. Over HTTP it becomes {@code Retry-Scope}.
     */
    public boolean retryAfterIsUpstream() {
        Duration delay = retry.after();
        return delay != null && signals().isUpstreamDelay(delay);
    }

    /** Returns what a called service said, if its error response is among the causes, whichever handle decided the status. */
    public Optional<UpstreamError> upstreamError() {
        return Optional.ofNullable(signals().upstreamError());
    }

    RetrySignals signals() {
        RetrySignals known = signals;
        if (known == null) {
            known = new RetrySignals(evaluator.links());
            signals = known;
        }
        return known;
    }

    /** Returns the first 100 violations, with overlong texts cut. */
    public List<Violation> violations() {
        List<Violation> shown = new ArrayList<>();
        for (Object property : exposed) {
            if (property instanceof Violation fault && shown.size() < VIOLATION_LIMIT) {
                shown.add(new Violation(
                        fault.in(),
                        TextSanitizer.cut(fault.name(), NAME_LIMIT),
                        TextSanitizer.cut(fault.code(), NAME_LIMIT),
                        TextSanitizer.cut(fault.detail(), MESSAGE_LIMIT)));
            }
        }
        return shown;
    }

    /** Returns, for each of the {@link #violations()}, its Java field, constraint attributes and rejected value. */
    public List<InputError> inputErrors() {
        IdentityHashMap<Violation, InputError> known = new IdentityHashMap<>();
        for (Explanation.Link link : evaluator.links()) {
            for (Explanation.Answer answer : link.answers()) {
                answer.properties().stream()
                        .filter(InputError.class::isInstance)
                        .map(InputError.class::cast)
                        .forEach(error -> known.put(error.violation(), error));
            }
        }
        return properties(Violation.class).stream()
                .limit(VIOLATION_LIMIT)
                .map(violation ->
                        Objects.requireNonNullElseGet(known.get(violation), () -> InputErrors.of(violation, null)))
                .toList();
    }

    /** Counts the violations that {@link #violations()} leaves out. */
    public int omittedViolations() {
        return Math.max(0, properties(Violation.class).size() - VIOLATION_LIMIT)
                + property(RelayedFields.class)
                        .map(RelayedFields::omittedViolations)
                        .orElse(0);
    }

    /**
     * Returns the first property of a built-in type that the deciding exception or one of its wrappers has. For a type
     * of your own, ask the registry.
     */
    public <T> Optional<T> property(Class<T> type) {
        for (int i = 0; i < exposed.size(); i++) { // one response calls this often, so it makes no iterator
            if (type.isInstance(exposed.get(i))) {
                return Optional.of(type.cast(exposed.get(i)));
            }
        }
        return Optional.empty();
    }

    /** Like {@link #property}, but returns all of them, outermost first. */
    public <T> List<T> properties(Class<T> type) {
        List<T> found = new ArrayList<>();
        for (Object property : exposed) {
            if (type.isInstance(property)) {
                found.add(type.cast(property));
            }
        }
        return found;
    }

    /** Returns the exception or value that decided the status; empty for an unknown error. For a response of Spring
     * Security's own, it is Security's exception if Security has published one.
     */
    public Optional<Object> decidedAt() {
        markErrorRead();
        if (explanation.root().error() instanceof Refusal refusal) {
            return Optional.of(refusal.exception != null ? refusal.exception : refusal.status);
        }
        return Optional.ofNullable(result.decision())
                .map(decision -> decision.link().error());
    }

    /** Returns the handle that decided the status; empty for an unknown error. */
    public Optional<HandleSource> decidedBy() {
        markErrorRead();
        return Optional.ofNullable(result.decision())
                .map(decision -> decision.answer().source());
    }

    /** Returns a handle that seems meant to give the status, where nothing gave one. */
    Optional<HandleSource> mistakenHandle() {
        return result.decision() != null
                ? Optional.empty()
                : evaluator.links().stream()
                        .flatMap(link -> link.answers().stream())
                        .filter(answer -> StatusLookalikes.areAllOf(answer.properties()))
                        .map(Explanation.Answer::source)
                        .findAny();
    }

    int statusOf(Explanation.Link link) {
        return evaluator.outcomeOf(link).status();
    }

    Explanation explanation() {
        return explanation;
    }

    /** Returns the error of an aggregate that decided the status. */
    Optional<Object> member() {
        return Optional.ofNullable(result.member()).map(Explanation.Link::error);
    }

    boolean isInputError() {
        return result.isInputError();
    }

    @Override
    public String toString() {
        return status() + " " + TextSanitizer.oneLine(code())
                + retryAfter().map(delay -> ", retry after " + delay).orElse("")
                + decidedBy().map(source -> ", decided by " + source.name()).orElse(", nothing answered");
    }
}
