package dev.handled.internal.model;

import java.util.List;

/**
 * What a called service's problem passes on.
 *
 * @param extensions this service's customizers override them
 * @param omittedViolations its {@code errorsOmitted}
 */
public record RelayedFields(List<?> extensions, int omittedViolations) {

    /** Leaves out the values, as another service's response stays out of the log. */
    @Override
    public String toString() {
        return "RelayedFields[" + extensions.size() + "]";
    }
}
