package dev.handled;

import dev.handled.Explanation.Answer;
import dev.handled.Explanation.Link;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/** Writes a walk down as a tree. */
final class Recorder extends Trail {

    private final IdentityHashMap<Object, Link> recorded = new IdentityHashMap<>(8);
    private final Link top = new Link(this, null);
    private Link current = top;
    private boolean cut;

    Explanation explanation() {
        return new Explanation(top.inner.get(0));
    }

    @Override
    boolean enter(Object error, boolean member) {
        List<Link> siblings = member ? current.members : current.inner;
        if (super.enter(error, member)) {
            current = new Link(error, current);
            recorded.put(error, current);
            siblings.add(current);
            return true;
        }
        Link earlier = recorded.get(error);
        if (earlier == null) {
            dropUnfinishedMember();
        } else if (earlier.finished) {
            // Several errors can share one cause. It is asked once, and belongs to each of them.
            siblings.add(earlier);
        }
        return false;
    }

    /** The limit fell inside a member, which would otherwise pass for an error that nobody knows. */
    private void dropUnfinishedMember() {
        for (Link link = current; !cut && link.parent != null; link = link.parent) {
            List<Link> members = link.parent.members;
            cut = members.size() > 1 && members.remove(link);
        }
    }

    @Override
    void leave(int links) {
        for (int i = 0; i < links; i++) {
            current.finished = true;
            current = Objects.requireNonNull(current.parent);
        }
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    boolean answer(HandleSource source, Object value) {
        if (value instanceof Throwable && value == current.error()) {
            return false;
        }
        List<Answer> answers = current.answers;
        if (answers.isEmpty() || answers.get(answers.size() - 1).source() != source) {
            answers.add(new Answer(source));
        }
        answers.get(answers.size() - 1).properties.add(value);
        return false;
    }
}
