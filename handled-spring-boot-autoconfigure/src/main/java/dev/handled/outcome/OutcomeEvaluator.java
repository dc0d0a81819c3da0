package dev.handled.outcome;

import dev.handled.Explanation.Answer;
import dev.handled.Explanation.Link;
import dev.handled.internal.model.TraversalLimit;
import dev.handled.property.Effect;
import dev.handled.property.Violation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Applies the rules that lead from the answers about one error to a single verdict. */
final class OutcomeEvaluator {

    // Errors that share a cause share its link, which is judged once.
    private final IdentityHashMap<Link, PartialOutcome> verdicts = new IdentityHashMap<>(4);
    private final IdentityHashMap<Link, RetryAdvice> retries = new IdentityHashMap<>(3);
    private @Nullable EffectEvaluator effects;
    private @Nullable Set<Link> searched;
    private boolean judgingNested;

    PartialOutcome judge(Link link) {
        PartialOutcome verdict = verdicts.get(link);
        if (verdict == null) {
            verdict = weigh(link);
            verdicts.put(link, verdict);
        }
        return verdict;
    }

    private PartialOutcome weigh(Link link) {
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
        return decide(link, ruling);
    }

    private PartialOutcome decide(Link link, StatusDecision ruling) {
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
        return new PartialOutcome(ruling, ExposedProperties.of(visible), retryFrom(link), null, aboutInput, null);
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
            judgeNestedAggregates(link);
            List<Link> parts = new ArrayList<>(link.members());
            link.inner().stream()
                    .filter(inner -> inner.error() == TraversalLimit.HERE)
                    .forEach(parts::add);
            return aggregate(parts);
        }
        PartialOutcome last = PartialOutcome.UNKNOWN;
        for (Link inner : link.inner()) {
            last = judge(inner);
            if (last.ruling() != null) {
                break;
            }
        }
        return last;
    }

    /** Aggregates may nest 1,000 deep, which recursion would not survive on a small stack. So the innermost go first. */
    private void judgeNestedAggregates(Link outermost) {
        if (judgingNested) {
            return;
        }
        judgingNested = true;
        if (searched == null) {
            searched = new HashSet<>();
        }
        Deque<Link> open = new ArrayDeque<>(outermost.members());
        open.addAll(outermost.inner());
        while (!open.isEmpty()) {
            Link link = open.element();
            if (searched.add(link)) { // it stays, and comes up again after all that it holds
                link.members().forEach(open::push);
                link.inner().forEach(open::push);
            } else if (!open.pop().members().isEmpty()) {
                judge(link);
            }
        }
        judgingNested = false;
    }

    private PartialOutcome aggregate(List<Link> links) {

        List<ExposedProperties> members = new ArrayList<>();
        Link fault = null;
        RetryAdvice longest = RetryAdvice.SILENT;
        boolean aboutInput = false;
        for (Link link : links) {
            PartialOutcome member = judge(link);
            members.add(member.visible());
            fault = fault == null && member.status() >= 500 ? link : fault;
            longest = longest.waitingAtLeast(member.retry().after());
            aboutInput |= member.aboutInput();
        }
        Link deciding = safest(fault != null ? fault : links.get(0), links);
        PartialOutcome chosen = judge(deciding);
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
        PartialOutcome verdict = judge(first);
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
        if (effects == null) {
            effects = new EffectEvaluator();
        }
        return effects.of(link) == Effect.UNKNOWN;
    }

    /** Gathers what a link and everything inside it say about retries, whoever decided the status. */
    private RetryAdvice retryFrom(Link link) {
        RetryAdvice said = retries.get(link);
        if (said == null) {
            RetryAdvice members = RetryAdvice.SILENT;
            for (Link member : link.members()) {
                RetryAdvice next = retryFrom(member);
                members = members.or(next).waitingAtLeast(next.after());
            }
            RetryAdvice inside = members;
            for (Link inner : link.inner()) {
                inside = inside.or(retryFrom(inner));
            }
            // One part that may be repeated does not speak for a whole that may have taken effect.
            said = RetryAdvice.inAnswers(link.answers())
                    .or(inside.invites() && mayHaveRun(link) ? new RetryAdvice(null, inside.after()) : inside);
            retries.put(link, said);
        }
        return said;
    }
}
