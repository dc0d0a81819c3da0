package dev.handled.internal;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import java.util.function.Supplier;
import org.apache.commons.logging.LogFactory;

/** Adds the built-in handle for a library that may be of a version which it was not written for. */
public final class Integrations {

    private Integrations() {}

    /** One that does not link is skipped with a warning. The registry does the same for one that fails to link later. */
    public static <T> void add(
            HandleRegistry.Builder registry, String name, Class<T> property, Supplier<Handle<? extends T>> handle) {
        try {
            registry.addBuiltIn(name, property, handle.get());
        } catch (LinkageError | TypeNotPresentException mismatch) {
            LogFactory.getLog(HandleRegistry.class)
                    .warn("The built-in handle '" + name
                            + "' is skipped, as it does not fit this version of its library: " + mismatch);
        }
    }
}
