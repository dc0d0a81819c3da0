package dev.handled.internal.model;

import java.util.List;

/** The extensions of a called service's problem, including those that are not passed on. This service's customizers override them. */
public record RelayedFields(List<?> extensions) {

    /** Leaves out the values, as another service's response stays out of the log. */
    @Override
    public String toString() {
        return "RelayedFields[" + extensions.size() + "]";
    }
}
