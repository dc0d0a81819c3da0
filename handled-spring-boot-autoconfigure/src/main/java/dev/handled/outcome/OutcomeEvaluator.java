package dev.handled.outcome;

import dev.handled.Explanation.Answer;
import dev.handled.Explanation.Link;
import dev.handled.internal.exception.DatabaseExceptions;
import dev.handled.internal.model.TraversalLimit;
import dev.handled.property.Effect;
import dev.handled.property.Violation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reduces the answers about one error to a single decision. It evaluates each exception once, causes before their wrappers.
 * The pass is iterative, because aggregates may nest 1,000 deep and a thread's stack may be small. The loops that every error
 * passes use an index, because iterators over their lists of one element would be a sixth of all that is allocated.
 */
final class OutcomeEvaluator {

    /**
     * The result for one link and everything inside it.
     *
     * @param retry what any of them says about retries, whichever decided the status
     */
    private record Evaluation(PartialOutcome outcome, RetryAdvice retry, EffectEvidence effect) {}

    // Errors that share a cause share its link, which is evaluated once.
    private final IdentityHashMap<Link, Evaluation> evaluations = new IdentityHashMap<>(4);
    private final Function<Link, EffectEvidence> evidence = this::evidenceOf;

    OutcomeEvaluator(Link root) {
        Deque<Link> open = new ArrayDeque<>(4);
        open.push(root);
        while (!open.isEmpty()) {
            Link link = open.element();
            int waiting = open.size();
            if (!evaluations.containsKey(link)) {
                pushNew(link.members(), open);
                pushNew(link.inner(), open);
            }
            // Post-order: a link that has pushed children is met again after them.
            if (open.size() == waiting && !evaluations.containsKey(open.pop())) {
                evaluations.put(link, evaluate(link));
            }
        }
    }

    private void pushNew(List<Link> children, Deque<Link> open) {
        for (int i = 0; i < children.size(); i++) {
            if (!evaluations.containsKey(children.get(i))) {
                open.push(children.get(i));
            }
        }
    }

    /** Returns every link of the error once, in no particular order. */
    Set<Link> links() {
        return evaluations.keySet();
    }

    PartialOutcome outcomeOf(Link link) {
        return evaluationOf(link).outcome();
    }

    @Nullable
    Effect effectOf(Link link) {
        return evaluationOf(link).effect().toEffect();
    }

    /** Returns what the link and its causes say about retries, whichever of them decided the status. */
    RetryAdvice adviceOf(Link link) {
        return evaluationOf(link).retry();
    }

    private Evaluation evaluationOf(Link link) {
        return Objects.requireNonNull(evaluations.get(link));
    }

    private EffectEvidence evidenceOf(Link link) {
        return evaluationOf(link).effect();
    }

    private Evaluation evaluate(Link link) {
        EffectEvidence effect = EffectEvidence.of(link, evidence);
        RetryAdvice retry = retryFrom(link, effect.toEffect() == Effect.UNKNOWN);
        return new Evaluation(decide(link, retry), retry, effect);
    }

    private PartialOutcome decide(Link link, RetryAdvice retry) {
        StatusDecision decision = StatusDecision.at(link);
        if (decision == null) {
            return wrap(link, inside(link), false);
        }
        if (decision.isBindingError()) {
            PartialOutcome inside = inside(link);
            if (inside.decision() != null && inside.decision().overridesBindingError()) {
                return wrap(link, inside, true);
            }
        }
        if (decision.answer().source().builtIn() && DatabaseExceptions.include(link.error())) {
            return decideDatabaseError(link, decision, retry);
        }
        return decidedAt(link, decision, retry, List.of());
    }

    /**
     * Spring and JPA wrap the driver's exception, and a built-in handle decides at the outermost wrapper. What the
     * application says about one of the database's exceptions inside still comes first.
     */
    private PartialOutcome decideDatabaseError(Link wrapper, StatusDecision builtIn, RetryAdvice retry) {
        List<Object> declared = new ArrayList<>();
        for (Link link = wrapper; !link.inner().isEmpty(); ) {
            link = link.inner().get(0);
            if (DatabaseExceptions.include(link.error())) {
                StatusDecision own = StatusDecision.at(link);
                if (own != null && own.isDeclaredByApplication()) {
                    return wrap(wrapper, behind(declared, outcomeOf(link), false), false);
                }
                declared.addAll(declaredAt(link));
            }
        }
        return decidedAt(wrapper, builtIn, retry, declared);
    }

    private static PartialOutcome decidedAt(
            Link link, StatusDecision decision, RetryAdvice retry, List<Object> fromCauses) {
        List<Object> exposed = new ArrayList<>(4);
        boolean isInputError = false;
        for (Answer answer : link.answers()) {
            StatusDecision builtIn = answer.source().builtIn() ? StatusDecision.of(link, answer) : null;
            isInputError |= builtIn != null && (builtIn.status() == 400 || builtIn.isBindingError());
            if (!answer.source().builtIn() || answer.equals(decision.answer())) {
                exposed.addAll(SpringWebProperties.propertiesOf(answer));
            } else if (builtIn != null && !decision.answer().source().builtIn()) {
                keepFacts(builtIn, decision.status(), exposed);
            }
        }
        exposed.addAll(fromCauses);
        return new PartialOutcome(decision, ExposedProperties.of(exposed), retry, null, isInputError, null);
    }

    /**
     * An overridden built-in handle loses its texts. But an application that turns validation into a 422 still wants
     * the list of errors, and one that gives a 405 its own code still needs the {@code Allow} header.
     */
    private static void keepFacts(StatusDecision overruled, int status, List<Object> exposed) {
        for (Object property : overruled.answer().properties()) {
            if (property instanceof Violation
                    ? status == 400 || status == 422
                    : status == overruled.status() && SpringWebProperties.isHeaders(property)) {
                exposed.add(property);
            }
        }
    }

    private static PartialOutcome wrap(Link wrapper, PartialOutcome inside, boolean isInputError) {
        if (wrapper.answers().isEmpty()) {
            return inside;
        }
        return behind(declaredAt(wrapper), inside, isInputError);
    }

    /** Returns the properties that the application, and no built-in handle, gave this exception. */
    private static List<Object> declaredAt(Link link) {
        List<Object> declared = new ArrayList<>();
        for (Answer answer : link.answers()) {
            if (!answer.source().builtIn()) {
                declared.addAll(SpringWebProperties.propertiesOf(answer));
            }
        }
        return declared;
    }

    private static PartialOutcome behind(List<Object> exposed, PartialOutcome inside, boolean isInputError) {
        return new PartialOutcome(
                inside.decision(),
                inside.exposed().behind(exposed),
                inside.innerAdvice(),
                inside.siblingDelay(),
                isInputError || inside.isInputError(),
                inside.member());
    }

    private PartialOutcome inside(Link link) {
        if (!link.members().isEmpty()) {
            List<Link> parts = new ArrayList<>(link.members());
            link.inner().stream()
                    .filter(inner -> inner.error() == TraversalLimit.HERE)
                    .forEach(parts::add);
            return aggregate(parts);
        }
        PartialOutcome last = PartialOutcome.UNKNOWN;
        for (int i = 0; i < link.inner().size() && last.decision() == null; i++) {
            last = outcomeOf(link.inner().get(i));
        }
        return last;
    }

    private PartialOutcome aggregate(List<Link> links) {
        List<ExposedProperties> members = new ArrayList<>();
        Link fault = null;
        RetryAdvice longest = RetryAdvice.EMPTY;
        boolean isInputError = false;
        for (Link link : links) {
            PartialOutcome member = outcomeOf(link);
            members.add(member.exposed());
            fault = fault == null && member.status() >= 500 ? link : fault;
            longest = longest.withDelayAtLeast(member.retry().after());
            isInputError |= member.isInputError();
        }
        Link deciding = safest(fault != null ? fault : links.get(0), links);
        PartialOutcome chosen = outcomeOf(deciding);
        return new PartialOutcome(
                chosen.decision(),
                chosen.status() < 500 ? chosen.exposed().withViolationsOf(members) : chosen.exposed(),
                chosen.innerAdvice(),
                longest.after(),
                isInputError,
                Objects.requireNonNullElse(chosen.member(), deciding));
    }

    /** A retryable error must not decide for an aggregate in which another error may have taken effect. */
    private Link safest(Link first, List<Link> members) {
        PartialOutcome result = outcomeOf(first);
        if ((result.status() == 429 || result.status() == 503 || result.retry().isRetryable()) && !mayHaveRun(first)) {
            for (Link member : members) {
                if (mayHaveRun(member)) {
                    return member;
                }
            }
        }
        return first;
    }

    private boolean mayHaveRun(Link link) {
        return effectOf(link) == Effect.UNKNOWN;
    }

    private RetryAdvice retryFrom(Link link, boolean mayHaveRun) {
        RetryAdvice inside = RetryAdvice.EMPTY;
        for (Link member : link.members()) {
            RetryAdvice next = evaluationOf(member).retry();
            inside = inside.or(next).withDelayAtLeast(next.after());
        }
        for (int i = 0; i < link.inner().size(); i++) {
            inside = inside.or(evaluationOf(link.inner().get(i)).retry());
        }
        // A retryable part does not make the whole retryable if another part may have taken effect.
        return RetryAdvice.inAnswers(link.answers())
                .or(inside.isRetryable() && mayHaveRun ? new RetryAdvice(null, inside.after()) : inside);
    }
}
