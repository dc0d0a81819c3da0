package dev.handled.outcome;

import dev.handled.Explanation.Link;
import dev.handled.internal.exception.CauseChain;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the server faults in an aggregate that the logged stack trace does not show. */
final class AggregateFaults {

    private static final int MAX_FAULTS = 20;

    /** An error of an aggregate that is no aggregate itself, or an exception that an error value holds. */
    private record Part(Link link, boolean member) {}

    private AggregateFaults() {}

    /** Whether one error of an aggregate is a 500, although another decided the status. */
    static boolean areHiddenIn(Outcome outcome) {
        if (outcome.member().isEmpty()) {
            return false;
        }
        return partsOf(outcome).stream().anyMatch(part -> part.member() && outcome.statusOf(part.link()) == 500);
    }

    @SuppressWarnings("ReferenceEquality")
    static List<Throwable> notShownBy(@Nullable Throwable logged, Outcome outcome) {
        List<Part> parts = partsOf(outcome);
        List<Throwable> others = parts.isEmpty() ? new ArrayList<>() : differentFaults(outcome, parts, logged);
        if (outcome.error() instanceof Throwable whole && whole != logged && CauseChain.next(whole) != null) {
            others.add(LogSafeThrowables.causesOnly(whole));
        }
        return others;
    }

    /** Picks the faults whose stack trace the log entry does not have yet, the 500s first. */
    private static List<Throwable> differentFaults(Outcome outcome, List<Part> parts, @Nullable Throwable logged) {
        LoggedStackTraces signatures = new LoggedStackTraces();
        if (logged != null) {
            signatures.add(logged);
        }
        List<Throwable> faults = parts.stream()
                .map(Part::link)
                .filter(link -> link.error() instanceof Throwable && outcome.statusOf(link) >= 500)
                .sorted(Comparator.comparing(link -> outcome.statusOf(link) != 500))
                .map(link -> (Throwable) link.error())
                .toList();
        return signatures.pick(faults, MAX_FAULTS);
    }

    private static List<Part> partsOf(Outcome outcome) {
        List<Part> parts = new ArrayList<>();
        search(outcome.explanation().root(), new HashSet<>(), parts);
        return parts;
    }

    private static void search(Link link, Set<Link> seen, List<Part> parts) {
        if (!seen.add(link)) {
            return;
        }
        for (Link member : link.members()) {
            if (member.members().isEmpty()) {
                parts.add(new Part(member, true));
            }
            search(member, seen, parts);
        }
        for (Link inner : link.inner()) {
            if (!(link.error() instanceof Throwable) && inner.members().isEmpty()) {
                parts.add(new Part(inner, false));
            }
            search(inner, seen, parts);
        }
    }
}
