package dev.handled.outcome;

import dev.handled.Explanation.Answer;
import dev.handled.Explanation.Link;
import dev.handled.internal.model.TraversalLimit;
import dev.handled.property.Effect;
import dev.handled.property.Violation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reduces the answers about one error to a single decision. It evaluates each exception once, causes before their wrappers.
 * The pass is iterative, because aggregates may nest 1,000 deep and a thread's stack may be small.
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

    OutcomeEvaluator(Link root) {
        Set<Link> expanded = Collections.newSetFromMap(new IdentityHashMap<>(4));
        Deque<Link> open = new ArrayDeque<>(4);
        open.push(root);
        while (!open.isEmpty()) {
            Link link = open.element();
            if (expanded.add(link)) {
                // Post-order: revisit this node after its children.
                link.members().forEach(open::push);
                link.inner().forEach(open::push);
            } else if (!evaluations.containsKey(open.pop())) {
                evaluations.put(link, evaluate(link));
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

    private Evaluation evaluationOf(Link link) {
        return Objects.requireNonNull(evaluations.get(link));
    }

    private Evaluation evaluate(Link link) {
        EffectEvidence effect =
                EffectEvidence.of(link, child -> evaluationOf(child).effect());
        RetryAdvice retry = retryFrom(link, effect.toEffect() == Effect.UNKNOWN);
        return new Evaluation(decide(link, retry), retry, effect);
    }

    private PartialOutcome decide(Link link, RetryAdvice retry) {
        StatusDecision ruling = StatusDecision.at(link);
        if (ruling == null) {
            return wrap(link, inside(link), false);
        }
        if (ruling.isBinding()) {
            PartialOutcome inside = inside(link);
            if (inside.ruling() != null && inside.ruling().beatsBinding()) {
                return wrap(link, inside, true);
            }
        }
        return decidedAt(link, ruling, retry);
    }

    private static PartialOutcome decidedAt(Link link, StatusDecision ruling, RetryAdvice retry) {
        List<Object> visible = new ArrayList<>(4);
        boolean aboutInput = false;
        for (Answer answer : link.answers()) {
            StatusDecision builtIn = answer.source().builtIn() ? StatusDecision.of(link, answer) : null;
            aboutInput |= builtIn != null && builtIn.status() == 400;
            if (!answer.source().builtIn() || answer.equals(ruling.answer())) {
                visible.addAll(SpringWebProperties.saidIn(answer));
            } else if (builtIn != null && !ruling.answer().source().builtIn()) {
                keepFacts(builtIn, ruling.status(), visible);
            }
        }
        return new PartialOutcome(ruling, ExposedProperties.of(visible), retry, null, aboutInput, null);
    }

    /**
     * An overruled built-in loses its texts. Yet an application that turns validation into a 422 still wants the list
     * of errors, and one that gives a 405 a code of its own still owes the {@code Allow} header.
     */
    private static void keepFacts(StatusDecision overruled, int status, List<Object> visible) {
        for (Object property : overruled.answer().properties()) {
            if (property instanceof Violation
                    ? status == 400 || status == 422
                    : status == overruled.status() && SpringWebProperties.isHeaders(property)) {
                visible.add(property);
            }
        }
    }

    private static PartialOutcome wrap(Link wrapper, PartialOutcome inside, boolean aboutInput) {
        if (wrapper.answers().isEmpty()) {
            return inside;
        }
        List<Object> visible = new ArrayList<>();
        for (Answer answer : wrapper.answers()) {
            if (!answer.source().builtIn()) {
                visible.addAll(SpringWebProperties.saidIn(answer));
            }
        }
        return new PartialOutcome(
                inside.ruling(),
                inside.visible().behind(visible),
                inside.deeper(),
                inside.siblingWait(),
                aboutInput || inside.aboutInput(),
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
        for (Link inner : link.inner()) {
            last = outcomeOf(inner);
            if (last.ruling() != null) {
                break;
            }
        }
        return last;
    }

    private PartialOutcome aggregate(List<Link> links) {

        List<ExposedProperties> members = new ArrayList<>();
        Link fault = null;
        RetryAdvice longest = RetryAdvice.SILENT;
        boolean aboutInput = false;
        for (Link link : links) {
            PartialOutcome member = outcomeOf(link);
            members.add(member.visible());
            fault = fault == null && member.status() >= 500 ? link : fault;
            longest = longest.waitingAtLeast(member.retry().after());
            aboutInput |= member.aboutInput();
        }
        Link deciding = safest(fault != null ? fault : links.get(0), links);
        PartialOutcome chosen = outcomeOf(deciding);
        return new PartialOutcome(
                chosen.ruling(),
                chosen.status() < 500 ? chosen.visible().withViolationsOf(members) : chosen.visible(),
                chosen.deeper(),
                longest.after(),
                aboutInput,
                Objects.requireNonNullElse(chosen.member(), deciding));
    }

    /** An answer that invites a repeat must not stand for a sibling that may have taken effect. */
    private Link safest(Link first, List<Link> members) {
        PartialOutcome verdict = outcomeOf(first);
        if ((verdict.status() == 429
                        || verdict.status() == 503
                        || verdict.retry().invites())
                && !mayHaveRun(first)) {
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
        RetryAdvice inside = RetryAdvice.SILENT;
        for (Link member : link.members()) {
            RetryAdvice next = evaluationOf(member).retry();
            inside = inside.or(next).waitingAtLeast(next.after());
        }
        for (Link inner : link.inner()) {
            inside = inside.or(evaluationOf(inner).retry());
        }
        // A retryable part does not make the whole retryable if another part may have taken effect.
        return RetryAdvice.inAnswers(link.answers())
                .or(inside.invites() && mayHaveRun ? new RetryAdvice(null, inside.after()) : inside);
    }
}
