package dev.handled.internal.model;

import java.util.List;

/** All extensions of a called service's problem that is passed on. Those that are sent yield to this service's customizers. */
public record RelayedFields(List<?> extensions) {

    /** Leaves out the values, as another service's response stays out of the log. */
    @Override
    public String toString() {
        return "RelayedFields[" + extensions.size() + "]";
    }
}
