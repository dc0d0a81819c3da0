package dev.handled;

import dev.handled.internal.exception.CauseChain;
import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One lookup through an error, its causes and the errors that it aggregates. The methods follow the lookup rules in
 * order, and each returns whether the listener has ended the lookup.
 */
final class ErrorTraversal {

    /** Receives what the traversal finds. */
    @FunctionalInterface
    interface Listener {

        /** Takes a property of the error last entered, and returns whether that ends the traversal. */
        boolean answer(HandleSource source, Object value);

        /** Returns the token that {@link #meetAgain} gets if this error is reached again. */
        default Object enter(Object node, boolean member) {
            return node;
        }

        default void leave() {}

        /** The error was visited before: it closes a cycle, or several errors share it. */
        default void meetAgain(Object entered, boolean member) {}

        /** A limit stopped the traversal from entering an error or a {@link Handleable}. */
        default void cutShort(boolean member) {}
    }

    /**
     * These limits stop an error that generates children without end. A deep cause costs more, as it may hold a deep
     * stack trace.
     */
    private static final int MAX_STEPS = 2_000_000;

    private static final int DEEP = 50;
    private static final int STEPS_PER_DEEP_CAUSE = 400;

    private static final int MAX_HANDLEABLES_PER_ERROR = 100_000;

    private final HandleIndex.Selection handles;
    private final Class<?> wanted;
    private final Listener listener;
    private final IdentityHashMap<Object, Object> visited = new IdentityHashMap<>(4);
    private final List<Object> openHandleables = new ArrayList<>();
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

    /** Rules 1 and 2: ask the error itself, then the handles; then visit the errors it aggregates, then its cause. */
    private boolean visit(@Nullable Object error, boolean member) {

        if (error == null || !mayVisit(error, member)) {
            return false;
        }
        visited.put(error, listener.enter(error, member));
        depth++;
        Node node = new Node(error);
        boolean done = askItself(node)
                || askHandles(node)
                || visitAll(node.members())
                || visit(SafeErrorReader.cause(error), false);
        depth--;
        listener.leave();
        return done;
    }

    private boolean visitAll(@Nullable Collection<?> members) {
        if (members != null) {
            for (Object member : members) {
                if (steps++ >= MAX_STEPS) {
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

    /** Rule 3: an error's own properties are the error itself, what it lists, and what it returns as a handle. */
    private boolean askItself(Node node) {
        return offer(node.error, HandleSource.ITSELF, node)
                || (SafeErrorReader.hasOwnProperties(node.error) && askInside(node.error, HandleSource.ITSELF, node));
    }

    private boolean askInside(Object holder, HandleSource source, Node node) {
        for (Object listed : SafeErrorReader.properties(holder)) {
            if (compose(listed, source, node)) {
                return true;
            }
        }
        return holder instanceof Handle<?> handle
                && compose(SafeErrorReader.ownAnswer(handle, node.error), source, node);
    }

    /**
     * Rule 4: a listed exception or declared problem is visited as an error, and a {@link Handleable} is asked in turn.
     */
    private boolean compose(@Nullable Object value, HandleSource source, Node node) {
        if (value == null || value instanceof Throwable || handles.declare(value)) {
            return visit(value, false);
        }
        return offer(value, source, node) || (SafeErrorReader.hasOwnProperties(value) && open(value, source, node));
    }

    private boolean open(Object handleable, HandleSource source, Node node) {
        if (!mayOpen(handleable, node)) {
            return false;
        }
        openHandleables.add(handleable);
        boolean done = askInside(handleable, source, node);
        openHandleables.remove(openHandleables.size() - 1);
        return done;
    }

    /** Rules 2 and 5: handles are asked in order, and only those whose declared type can supply the property. */
    private boolean askHandles(Node node) {
        for (RegisteredHandle handle : handles.of(node.error)) {
            Object answer = handle.ask(node.error);
            if (answer != null
                    && (offer(answer, handle.source, node)
                            || (handle.composes
                                    && answer instanceof Handleable
                                    && open(answer, handle.source, node)))) {
                return true;
            }
        }
        return false;
    }

    private boolean offer(Object value, HandleSource source, Node node) {
        if (value instanceof Aggregate aggregate && node.listed == null && openHandleables.isEmpty()) {
            node.listed = aggregate.members();
        }
        return wanted.isInstance(value) && listener.answer(source, value);
    }

    /**
     * Rule 6: no error is visited twice, or deeper than 1,000. {@link RegisteredHandle} catches what a handle throws.
     */
    private boolean mayVisit(Object error, boolean member) {
        Object earlier = visited.get(error);
        if (earlier != null) {
            listener.meetAgain(earlier, member);
            return false;
        }
        if (depth >= CauseChain.LIMIT || steps >= MAX_STEPS) {
            listener.cutShort(member);
            return false;
        }
        steps += depth > DEEP ? STEPS_PER_DEEP_CAUSE : 1;
        return true;
    }

    /** One {@link Handleable} may serve many errors, so it is a cycle only when it contains itself. */
    @SuppressWarnings("ReferenceEquality")
    private boolean mayOpen(Object handleable, Node node) {
        if (openHandleables.size() >= CauseChain.LIMIT || node.handleables++ >= MAX_HANDLEABLES_PER_ERROR) {
            listener.cutShort(false);
            return false;
        }
        for (Object open : openHandleables) {
            if (open == handleable) {
                return false;
            }
        }
        return handleable != node.error;
    }

    /** The error that is being asked. */
    private static final class Node {

        final Object error;

        @Nullable
        Collection<?> listed;

        int handleables;

        Node(Object error) {
            this.error = error;
        }

        @Nullable
        Collection<?> members() {
            return listed != null || error instanceof Throwable || !(error instanceof Collection<?> own) ? listed : own;
        }
    }
}
