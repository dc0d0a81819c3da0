package dev.handled.handles.input;

import dev.handled.property.InputError;
import dev.handled.property.Violation;
import java.util.function.Supplier;

/** A violation, and its details. These are built only for the violations that are sent, since a request can have thousands. */
record LocatedError(Violation violation, Supplier<InputError> details) {}
