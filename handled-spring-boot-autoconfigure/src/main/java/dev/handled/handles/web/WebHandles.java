package dev.handled.handles.web;

import dev.handled.Aggregate;
import dev.handled.HandleRegistry;
import dev.handled.Handleable;
import dev.handled.handles.input.InputHandles;
import dev.handled.internal.spring.SpringStatusHandle;
import dev.handled.property.ErrorKind;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.http.HttpStatusCode;
import org.springframework.util.ClassUtils;

/**
 * Registers the built-in handles for invalid input and, if they are on the class path, for Spring's web exceptions,
 * Spring Security, Reactor and the embedded servers.
 *
 * <p>The starter uses this class itself, and applications do not need it. It is public for compatibility.
 *
 * @since 0.1.0
 */
public final class WebHandles {

    private WebHandles() {}

    /** The bean factory supplies the JSON mapper, if there is one, so that violations use the JSON property names. */
    public static void addTo(HandleRegistry.Builder registry, BeanFactory beans) {
        ClassLoader loader = WebHandles.class.getClassLoader();
        registry.addPack(new InputHandles(beans));
        if (ClassUtils.isPresent("org.springframework.web.ErrorResponse", loader)) {
            registry.addBuiltIn("spring-status", Handleable.class, new SpringStatusHandle());
            addServers(registry);
        }
        registry.addBuiltInIfPresent(
                "org.springframework.security.core.AuthenticationException",
                "spring-security",
                ErrorKind.class,
                () -> new SecurityExceptionHandle());
        registry.addBuiltInIfPresent(
                "reactor.core.Exceptions", "reactor-composite", Aggregate.class, () -> new ReactorCompositeHandle());
    }

    private static void addServers(HandleRegistry.Builder registry) {
        registry.addBuiltInIfPresent(
                "org.apache.tomcat.util.http.InvalidParameterException",
                "tomcat",
                HttpStatusCode.class,
                () -> new RejectedRequestHandles.Tomcat());
        registry.addBuiltInIfPresent(
                "org.eclipse.jetty.http.HttpException",
                "jetty",
                HttpStatusCode.class,
                () -> new RejectedRequestHandles.Jetty());
        registry.addBuiltInIfPresent(
                "org.springframework.security.web.firewall.RequestRejectedException",
                "security-firewall",
                HttpStatusCode.class,
                () -> new RejectedRequestHandles.Firewall());
    }
}
