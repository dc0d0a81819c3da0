package dev.handled.outcome;

import dev.handled.Explanation.Link;
import dev.handled.internal.Causes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the exceptions behind a failure that one stack trace does not show: those of an aggregate's other faults. */
final class Bugs {

    /** Of faults that have the same types and frames, only the first counts. */
    private static final int MOST = 20;

    private final Judge judge = new Judge();
    private final Set<Link> seen = new HashSet<>();
    private final Map<Long, Throwable> found = new LinkedHashMap<>();

    private boolean anyIsA500;

    private Bugs() {}

    /** Whether a member is a bug, although another decided the status. */
    static boolean areHiddenIn(Outcome outcome) {
        Bugs bugs = new Bugs();
        if (outcome.member().isPresent()) {
            bugs.search(outcome.explanation().root());
        }
        return bugs.anyIsA500;
    }

    @SuppressWarnings("ReferenceEquality")
    static List<Throwable> notShownBy(@Nullable Throwable logged, Outcome outcome) {
        Bugs bugs = new Bugs();
        bugs.search(outcome.explanation().root());
        List<Throwable> others = new ArrayList<>(bugs.found.values());
        if (logged != null && !others.isEmpty()) {
            List<Throwable> shown = Printable.shownBy(logged, Causes.LIMIT);
            others.removeIf(bug -> shown.stream().anyMatch(link -> link == bug));
        }
        if (outcome.error() instanceof Throwable whole && whole != logged && Causes.next(whole) != null) {
            others.add(Printable.causesOnly(whole));
        }
        return others;
    }

    private void search(Link link) {
        if (!seen.add(link)) {
            return;
        }
        for (Link member : link.members()) {
            anyIsA500 |= member.members().isEmpty() && judge.judge(member).status() == 500;
            take(member);
            search(member);
        }
        for (Link inner : link.inner()) {
            if (!(link.error() instanceof Throwable)) {
                take(inner);
            }
            search(inner);
        }
    }

    private void take(Link link) {
        if (found.size() < MOST
                && link.error() instanceof Throwable bug
                && link.members().isEmpty()
                && judge.judge(link).status() >= 500) {
            found.putIfAbsent(Traces.fingerprint("", List.of(bug)), bug);
        }
    }
}
