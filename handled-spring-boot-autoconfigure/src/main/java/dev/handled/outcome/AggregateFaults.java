package dev.handled.outcome;

import dev.handled.Explanation.Link;
import dev.handled.internal.exception.CauseChain;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the exceptions behind a failure that one stack trace does not show: those of an aggregate's other faults. */
final class AggregateFaults {

    private static final int MOST = 20;

    /** A member that is no aggregate itself, or what a plain value holds. */
    private record Part(Link link, boolean member) {}

    private AggregateFaults() {}

    /** Whether a member is a bug, although another decided the status. */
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

    /** A fault counts if it has a place that the entry does not print yet. Those that are a 500 come first. */
    private static List<Throwable> differentFaults(Outcome outcome, List<Part> parts, @Nullable Throwable logged) {
        LoggedStackTraces places = new LoggedStackTraces();
        if (logged != null) {
            places.add(logged);
        }
        List<Throwable> faults = parts.stream()
                .map(Part::link)
                .filter(link -> link.error() instanceof Throwable && outcome.statusOf(link) >= 500)
                .sorted(Comparator.comparing(link -> outcome.statusOf(link) != 500))
                .map(link -> (Throwable) link.error())
                .toList();
        return places.pick(faults, MOST);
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
