package dev.handled;

import dev.handled.Explanation.Link;
import dev.handled.internal.CutShort;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/** Writes a walk down as a tree. */
final class Recorder implements Walk.Listener {

    private static final HandleSource LIMIT = new HandleSource("limit", CutShort.class, Object.class, true);

    private final IdentityHashMap<Object, Link> recorded = new IdentityHashMap<>(4);
    private final Link top = new Link(this, null);
    private Link current = top;

    Explanation explanation() {
        return new Explanation(top.inner().get(0));
    }

    @Override
    public void enter(Object error, boolean member) {
        Link link = new Link(error, current);
        recorded.put(error, link);
        current.add(link, member);
        current = link;
    }

    @Override
    public void leave() {
        current.finished = true;
        current = Objects.requireNonNull(current.parent);
    }

    /** A shared error is asked once, and belongs to each that holds it. One that is not finished closes a cycle. */
    @Override
    public void meetAgain(Object error, boolean member) {
        Link earlier = Objects.requireNonNull(recorded.get(error));
        if (earlier.finished) {
            current.add(earlier, member);
        }
    }

    @Override
    public void cutShort(boolean member) {
        List<Link> siblings = member ? current.members() : current.inner();
        if (siblings.isEmpty() || siblings.get(siblings.size() - 1).error() != CutShort.HERE) {
            enter(CutShort.HERE, member);
            answer(LIMIT, CutShort.HERE);
            leave();
        }
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean answer(HandleSource source, Object value) {
        if (!(value instanceof Throwable && value == current.error())) {
            current.add(source, value);
        }
        return false;
    }
}
