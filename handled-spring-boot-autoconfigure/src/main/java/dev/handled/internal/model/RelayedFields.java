package dev.handled.internal.model;

import java.util.List;

/** The extensions that were copied from a called service's problem. They yield to this service's customizers. */
public record RelayedFields(List<?> extensions) {

    /** Leaves out the values, as another service's response stays out of the log. */
    @Override
    public String toString() {
        return "RelayedFields[" + extensions.size() + "]";
    }
}
