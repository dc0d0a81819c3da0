package dev.handled;

/**
 * A library's default handles. Declare one as a bean:
 *
 * <pre>{@code
 * @Bean
 * HandlePack acmeErrors() {
 *     return registry -> registry.addBuiltIn("acme", ErrorKind.class,
 *             Handle.on(AcmeBusyException.class, e -> ErrorKind.UNAVAILABLE));
 * }
 * }</pre>
 *
 * <p>Its handles rank after everything that the application declares and before the starter's own; packs rank among each
 * other by {@code @Order}. Unlike a {@link Handle} bean, a pack does not hide its exceptions from servlet filters. It is called
 * during start-up, perhaps more than once, and an exception that it throws stops start-up.
 *
 * <p>A pack's {@code INVALID_INPUT} counts as a binding failure: it yields to the application's own 4xx among its
 * causes, and the exception's messages stay out of the log.
 *
 * @since 0.3.0
 */
@FunctionalInterface
public interface HandlePack {

    void addTo(HandleRegistry.Builder registry);
}
