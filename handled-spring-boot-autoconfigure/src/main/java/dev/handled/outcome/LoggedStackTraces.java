package dev.handled.outcome;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The stack traces that one log entry prints. Each is known by its signature: the exception's type and frames. */
final class LoggedStackTraces {

    private final Set<Long> printed = new HashSet<>();

    /** Exceptions whose trace is printed. Many errors may share one, which is then searched only once. */
    private final Set<Throwable> known = LogSafeThrowables.identitySet();

    /** Notes that the error's trace is in the entry, and returns whether that adds a signature. */
    boolean add(Throwable error) {
        boolean added = false;
        for (Throwable exception : LogSafeThrowables.printedOf(error)) {
            added |= printed.add(StackTraceRateLimiter.signatureOf(exception));
        }
        return added;
    }

    /**
     * Picks the faults that add a signature. A long trace may be cut before it reaches the new exception, so that
     * exception is then logged by itself: after all the faults, or in place of a fault whose trace would add nothing.
     */
    List<Throwable> pick(List<Throwable> faults, int max) {
        List<Throwable> picked = new ArrayList<>();
        List<Throwable> met = new ArrayList<>();
        for (int i = 0; i < faults.size() && picked.size() < max; i++) {
            Throwable fault = faults.get(i);
            List<Throwable> unprinted = unprintedIn(fault);
            if (!unprinted.isEmpty()) {
                met.addAll(unprinted);
                picked.add(add(fault) ? fault : addAndReturn(unprinted.get(0)));
            }
        }
        for (Throwable exception : met) {
            if (picked.size() < max && isNew(exception)) {
                picked.add(addAndReturn(exception));
            }
        }
        return picked;
    }

    private Throwable addAndReturn(Throwable exception) {
        add(exception);
        return exception;
    }

    private boolean isNew(Throwable exception) {
        return !printed.contains(StackTraceRateLimiter.signatureOf(exception));
    }

    private List<Throwable> unprintedIn(Throwable error) {
        List<Throwable> unprinted =
                LogSafeThrowables.shownBy(error, StackTraceRateLimiter.MAX_EXCEPTIONS, known::add).stream()
                        .filter(this::isNew)
                        .toList();
        unprinted.forEach(known::remove);
        return unprinted;
    }
}
