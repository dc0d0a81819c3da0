package dev.handled.internal.model;

import java.util.List;

/**
 * The extensions of a called service's problem. This service's customizers override them.
 *
 * @param ofTheError those that are passed on by default
 * @param all with the fields of the called service's customizers
 * @param omittedViolations its {@code errorsOmitted}
 */
public record RelayedFields(List<?> ofTheError, List<?> all, int omittedViolations) {

    public boolean contains(Object extension) {
        return ofTheError.contains(extension) || all.contains(extension);
    }

    /** Leaves out the values, as another service's response stays out of the log. */
    @Override
    public String toString() {
        return "RelayedFields[" + all.size() + "]";
    }
}
