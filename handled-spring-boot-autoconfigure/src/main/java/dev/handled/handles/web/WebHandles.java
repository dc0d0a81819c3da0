package dev.handled.handles.web;

import dev.handled.Aggregate;
import dev.handled.HandleRegistry;
import dev.handled.Handleable;
import dev.handled.internal.Integrations;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.http.HttpStatusCode;
import org.springframework.util.ClassUtils;

/** Adds the handles of this package whose libraries are present. */
public final class WebHandles {

    private WebHandles() {}

    /** The bean factory supplies the JSON mapper whose names clients use, if it has one. */
    public static void addTo(HandleRegistry.Builder registry, BeanFactory beans) {
        ClassLoader loader = WebHandles.class.getClassLoader();
        boolean jackson = ClassUtils.isPresent("tools.jackson.databind.json.JsonMapper", loader);
        boolean web = ClassUtils.isPresent("org.springframework.web.ErrorResponse", loader);
        ClientNames json = jackson ? JsonNames.of(beans) : ClientNames.UNCHANGED;
        Inputs inputs = new Inputs(json, web);
        ValidationErrors errors = new ValidationErrors(inputs);
        registry.addBuiltIn("method-validation", Problem.class, errors.methodValidation());
        if (ClassUtils.isPresent("jakarta.validation.ConstraintViolationException", loader)) {
            Integrations.add(
                    registry, "bean-validation", Problem.class, () -> new ConstraintViolations(inputs).handle());
        }
        if (web) {
            boolean servlet = ClassUtils.isPresent("jakarta.servlet.ServletException", loader);
            registry.addBuiltIn("request-binding", Problem.class, new RequestBinding(inputs, errors, jackson, servlet));
            registry.addBuiltIn("spring-status", Handleable.class, new SpringStatuses());
            addServers(registry, loader);
        }
        if (ClassUtils.isPresent("org.springframework.security.core.AuthenticationException", loader)) {
            Integrations.add(registry, "spring-security", ErrorKind.class, () -> new SecurityExceptions());
        }
        if (ClassUtils.isPresent("reactor.core.Exceptions", loader)) {
            Integrations.add(registry, "reactor-composite", Aggregate.class, () -> new ReactorComposites());
        }
    }

    private static void addServers(HandleRegistry.Builder registry, ClassLoader loader) {
        if (ClassUtils.isPresent("org.apache.tomcat.util.http.InvalidParameterException", loader)) {
            Integrations.add(registry, "tomcat", HttpStatusCode.class, () -> new Rejections.Tomcat());
        }
        if (ClassUtils.isPresent("org.eclipse.jetty.http.HttpException", loader)) {
            Integrations.add(registry, "jetty", HttpStatusCode.class, () -> new Rejections.Jetty());
        }
        if (ClassUtils.isPresent("org.springframework.security.web.firewall.RequestRejectedException", loader)) {
            Integrations.add(registry, "security-firewall", HttpStatusCode.class, () -> new Rejections.Firewall());
        }
    }
}
