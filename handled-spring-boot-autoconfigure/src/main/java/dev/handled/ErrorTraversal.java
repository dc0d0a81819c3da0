package dev.handled;

import dev.handled.internal.exception.CauseChain;
import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One lookup. The methods follow the lookup rules in order, and each returns whether the listener has heard enough.
 */
final class ErrorTraversal {

    /** Hears what a walk finds. */
    @FunctionalInterface
    interface Listener {

        /** Takes an answer of the link last entered, and returns whether that ends the walk. */
        boolean answer(HandleSource source, Object value);

        /** Returns what to be reminded of, should the link be met again. */
        default Object enter(Object link, boolean member) {
            return link;
        }

        default void leave() {}

        /** The link was visited before: it closes a cycle, or several errors share it. */
        default void meetAgain(Object entered, boolean member) {}

        /** A limit keeps the walk from a link or a bundle. */
        default void cutShort(boolean member) {}
    }

    /** These stop an error that makes up new members or bundles without end. A deep link may hold a deep stack trace. */
    private static final int MOST_STEPS = 2_000_000;

    private static final int DEEP = 50;
    private static final int STEPS_OF_A_DEEP_LINK = 400;

    private static final int MOST_BUNDLES_OF_A_LINK = 100_000;

    private final HandleIndex.Selection handles;
    private final Class<?> wanted;
    private final Listener listener;
    private final IdentityHashMap<Object, Object> visited = new IdentityHashMap<>(4);
    private final List<Object> openBundles = new ArrayList<>();
    private int depth;
    private int steps;

    private ErrorTraversal(HandleIndex.Selection handles, Class<?> wanted, Listener listener) {
        this.handles = handles;
        this.wanted = wanted;
        this.listener = listener;
    }

    static void over(Object error, HandleIndex.Selection handles, Class<?> wanted, Listener listener) {
        new ErrorTraversal(handles, wanted, listener).visit(error, false);
    }

    /** Rules 1 and 2: the link itself answers, then the handles; then come its members, then its cause. */
    private boolean visit(@Nullable Object error, boolean member) {

        if (error == null || !mayVisit(error, member)) {
            return false;
        }
        visited.put(error, listener.enter(error, member));
        depth++;
        Link link = new Link(error);
        boolean enough = askItself(link)
                || askHandles(link)
                || visitAll(link.members())
                || visit(SafeErrorReader.cause(error), false);
        depth--;
        listener.leave();
        return enough;
    }

    private boolean visitAll(@Nullable Collection<?> members) {
        if (members != null) {
            for (Object member : members) {
                if (steps++ >= MOST_STEPS) {
                    listener.cutShort(true);
                    break;
                }
                if (visit(member, true)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Rule 3: a link answers with what it is, what it lists, and what it handles. */
    private boolean askItself(Link link) {
        return offer(link.error, HandleSource.ITSELF, link)
                || (SafeErrorReader.isBundle(link.error) && askInside(link.error, HandleSource.ITSELF, link));
    }

    private boolean askInside(Object holder, HandleSource source, Link link) {
        for (Object listed : SafeErrorReader.properties(holder)) {
            if (compose(listed, source, link)) {
                return true;
            }
        }
        return holder instanceof Handle<?> handle
                && compose(SafeErrorReader.ownAnswer(handle, link.error), source, link);
    }

    /** Rule 4: answers compose. An exception or a declared problem is a link of its own, and a bundle is asked in turn. */
    private boolean compose(@Nullable Object value, HandleSource source, Link link) {
        if (value == null || value instanceof Throwable || handles.declare(value)) {
            return visit(value, false);
        }
        return offer(value, source, link) || (SafeErrorReader.isBundle(value) && open(value, source, link));
    }

    private boolean open(Object bundle, HandleSource source, Link link) {
        if (!mayOpen(bundle, link)) {
            return false;
        }
        openBundles.add(bundle);
        boolean enough = askInside(bundle, source, link);
        openBundles.remove(openBundles.size() - 1);
        return enough;
    }

    /** Rules 2 and 5: the handles are asked in their order, each where its declared type can give what is wanted. */
    private boolean askHandles(Link link) {
        for (RegisteredHandle handle : handles.of(link.error)) {
            Object answer = handle.ask(link.error);
            if (answer != null
                    && (offer(answer, handle.source, link)
                            || (handle.composes
                                    && answer instanceof Handleable
                                    && open(answer, handle.source, link)))) {
                return true;
            }
        }
        return false;
    }

    private boolean offer(Object value, HandleSource source, Link link) {
        if (value instanceof Aggregate aggregate && link.listed == null && openBundles.isEmpty()) {
            link.listed = aggregate.members();
        }
        return wanted.isInstance(value) && listener.answer(source, value);
    }

    /** Rule 6: no link is visited twice, and none deeper than 1,000. {@link RegisteredHandle} contains a handle's faults. */
    private boolean mayVisit(Object error, boolean member) {
        Object earlier = visited.get(error);
        if (earlier != null) {
            listener.meetAgain(earlier, member);
            return false;
        }
        if (depth >= CauseChain.LIMIT || steps >= MOST_STEPS) {
            listener.cutShort(member);
            return false;
        }
        steps += depth > DEEP ? STEPS_OF_A_DEEP_LINK : 1;
        return true;
    }

    /** Unlike a link, one bundle may serve many errors, so only a bundle inside itself is a cycle. */
    @SuppressWarnings("ReferenceEquality")
    private boolean mayOpen(Object bundle, Link link) {
        if (openBundles.size() >= CauseChain.LIMIT || link.bundles++ >= MOST_BUNDLES_OF_A_LINK) {
            listener.cutShort(false);
            return false;
        }
        for (Object open : openBundles) {
            if (open == bundle) {
                return false;
            }
        }
        return bundle != link.error;
    }

    /** The link that is being asked. */
    private static final class Link {

        final Object error;

        @Nullable
        Collection<?> listed;

        int bundles;

        Link(Object error) {
            this.error = error;
        }

        @Nullable
        Collection<?> members() {
            return listed != null || error instanceof Throwable || !(error instanceof Collection<?> own) ? listed : own;
        }
    }
}
