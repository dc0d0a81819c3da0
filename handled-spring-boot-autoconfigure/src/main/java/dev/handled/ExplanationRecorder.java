package dev.handled;

import dev.handled.Explanation.Link;
import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.model.TraversalLimit;
import java.util.List;
import java.util.Objects;

/** Records a traversal as an {@link Explanation}. */
final class ExplanationRecorder implements ErrorTraversal.Listener {

    private static final HandleSource LIMIT = new HandleSource("limit", TraversalLimit.class, Object.class, true);

    private final Link top = new Link(this, null);
    private Link current = top;
    private int depth;

    Explanation explanation() {
        return new Explanation(top.inner().get(0));
    }

    @Override
    public Link enter(Object error, boolean member) {
        Link link = new Link(error, current);

        current.add(link, member);
        current = link;
        depth++;
        return link;
    }

    @Override
    public void leave() {
        Link left = current;
        left.finished = true;
        current = Objects.requireNonNull(left.parent);
        current.height = Math.max(current.height, left.height + 1);
        depth--;
    }

    /**
     * A shared error is asked once, and appears under each parent. An unfinished one closes a cycle and is left out.
     */
    @Override
    public void meetAgain(Object entered, boolean member) {
        Link earlier = (Link) entered;
        if (earlier.finished && depth + earlier.height > CauseChain.LIMIT + 1) {
            cutShort(member); // a path through shared errors counts towards the limit too
        } else if (earlier.finished) {
            current.add(earlier, member);
            current.height = Math.max(current.height, earlier.height + 1);
        }
    }

    @Override
    public void cutShort(boolean member) {
        List<Link> siblings = member ? current.members() : current.inner();
        if (siblings.isEmpty() || siblings.get(siblings.size() - 1).error() != TraversalLimit.HERE) {
            enter(TraversalLimit.HERE, member);
            answer(LIMIT, TraversalLimit.HERE);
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
