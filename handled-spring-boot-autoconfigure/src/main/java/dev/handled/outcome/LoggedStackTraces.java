package dev.handled.outcome;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The places that one log entry prints. A place is an exception's type and frames. */
final class LoggedStackTraces {

    private final Set<Long> printed = new HashSet<>();

    /** Links whose place is printed. Many errors may share one, and none of them searches it again. */
    private final Set<Throwable> known = LogSafeThrowables.identitySet();

    /** Notes that the error's trace is in the entry, and returns whether that adds a place. */
    boolean add(Throwable error) {
        boolean added = false;
        for (Throwable link : LogSafeThrowables.printedOf(error)) {
            added |= printed.add(StackTraceRateLimiter.placeOf(link));
        }
        return added;
    }

    /**
     * Picks the faults that have a new place. A long trace may end before it gets there, so each such link has a turn of its
     * own after all the faults, and stands in for one whose trace would add nothing.
     */
    List<Throwable> pick(List<Throwable> faults, int most) {
        List<Throwable> picked = new ArrayList<>();
        List<Throwable> met = new ArrayList<>();
        for (int i = 0; i < faults.size() && picked.size() < most; i++) {
            Throwable fault = faults.get(i);
            List<Throwable> news = newLinksIn(fault);
            if (!news.isEmpty()) {
                met.addAll(news);
                picked.add(add(fault) ? fault : standIn(news.get(0)));
            }
        }
        for (Throwable link : met) {
            if (picked.size() < most && isNew(link)) {
                picked.add(standIn(link));
            }
        }
        return picked;
    }

    private Throwable standIn(Throwable link) {
        add(link);
        return link;
    }

    private boolean isNew(Throwable link) {
        return !printed.contains(StackTraceRateLimiter.placeOf(link));
    }

    private List<Throwable> newLinksIn(Throwable error) {
        List<Throwable> news = LogSafeThrowables.shownBy(error, StackTraceRateLimiter.MOST_LINKS, known::add).stream()
                .filter(this::isNew)
                .toList();
        news.forEach(known::remove);
        return news;
    }
}
