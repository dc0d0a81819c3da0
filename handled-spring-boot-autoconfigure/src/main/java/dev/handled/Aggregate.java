package dev.handled;

import java.util.List;

/**
 * Marks an error that stands for several. List it in {@link Handleable#properties()} or supply it from a handle, and
 * the registry visits those errors in order, before the error's cause:
 *
 * <pre>{@code
 * Handle<Aggregate> batches = Handle.on(BatchException.class, e -> new Aggregate(e.failures()));
 * }</pre>
 *
 * @since 0.1.0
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
