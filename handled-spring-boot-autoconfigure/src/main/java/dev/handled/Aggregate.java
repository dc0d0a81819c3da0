package dev.handled;

import java.util.List;

/**
 * The property of an error that stands for several. List it in {@link Handleable#properties()} or answer it from a
 * {@code Handle<Aggregate>}, and the members are visited in order, before the error's cause.
 */
public record Aggregate(List<?> members) {

    public Aggregate {
        members = List.copyOf(members);
    }

    @Override
    public String toString() {
        return "Aggregate[" + members.size() + " members]";
    }
}
