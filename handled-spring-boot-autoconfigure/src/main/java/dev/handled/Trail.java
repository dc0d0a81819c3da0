package dev.handled;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The memory of a walk that branches or gathers answers. By itself it stops the walk at the first answer; subclasses
 * gather them.
 */
class Trail {

    /** Bounds a {@link Handleable} that makes up new ones without end. */
    private static final int BUNDLE_LIMIT = 100 * Links.LIMIT;

    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>(8));
    private final Set<Object> open = Collections.newSetFromMap(new IdentityHashMap<>(4));
    private int opened;

    /** Returns the given trail, or starts one for a walk that has so far gone straight down this many links. */
    static Trail orAfter(@Nullable Trail trail, Object start, int links) {
        if (trail != null) {
            return trail;
        }
        Trail started = new Trail();
        Object link = start;
        for (int i = 0; i < links && link != null; i++, link = Links.cause(link)) {
            started.seen.add(link);
        }
        return started;
    }

    /** Returns whether to visit this link. */
    boolean enter(Object link, boolean member) {
        return !exhausted() && seen.add(link);
    }

    /** Steps back out of the links last entered. */
    void leave(int links) {}

    final boolean exhausted() {
        return seen.size() >= Links.LIMIT;
    }

    /** Returns whether to look inside. Unlike a link, one bundle may serve many errors, so only nesting is a cycle. */
    final boolean open(Object bundle) {
        return open.size() < Links.LIMIT && opened++ < BUNDLE_LIMIT && open.add(bundle);
    }

    final void close(Object bundle) {
        open.remove(bundle);
    }

    /** Takes an answer, and returns whether it ends the walk. */
    boolean answer(HandleSource source, Object value) {
        return true;
    }
}
