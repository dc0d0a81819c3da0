package dev.handled.handles.input;

import dev.handled.Handle;
import dev.handled.property.ErrorKind;
import dev.handled.property.InputError;
import dev.handled.property.Problem;
import dev.handled.property.Violation;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.MethodParameter;
import org.springframework.core.ParameterNameDiscoverer;
import org.springframework.core.annotation.AnnotatedMethod;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * Maps Bean Validation's {@code ConstraintViolationException}, as thrown by {@code @Validated} beans, JPA or a direct
 * call to the validator.
 */
final class ConstraintViolations {

    private static final ParameterNameDiscoverer NAMES = new DefaultParameterNameDiscoverer();

    private final ViolationLocator inputs;

    private final UnaryOperator<Problem> validationStatus;

    ConstraintViolations(ViolationLocator inputs, UnaryOperator<Problem> validationStatus) {
        this.validationStatus = validationStatus;
        this.inputs = inputs;
    }

    Handle<Problem> handle() {
        return Handle.on(ConstraintViolationException.class, this::problem);
    }

    private Problem problem(ConstraintViolationException error) {
        List<LocatedError> violations = new ArrayList<>();
        Map<Method, MethodParameter[]> parameters = new HashMap<>();
        for (ConstraintViolation<?> constraintViolation :
                Objects.requireNonNullElse(error.getConstraintViolations(), Set.<ConstraintViolation<?>>of())) {
            for (Path.Node node : constraintViolation.getPropertyPath()) {
                if (node.getKind() == ElementKind.RETURN_VALUE) {
                    return Problem.of(ErrorKind.INTERNAL);
                }
            }
            violations.add(violation(constraintViolation, parameters));
        }
        return validationStatus.apply(InvalidInput.withDetails(violations));
    }

    private LocatedError violation(
            ConstraintViolation<?> constraintViolation, Map<Method, MethodParameter[]> parameters) {
        Method method = null;
        MethodParameter parameter = null;
        Object root = constraintViolation.getRootBean();
        List<PathSegment> path = new ArrayList<>();
        for (Path.Node node : constraintViolation.getPropertyPath()) {
            if (node.isInIterable()) {
                Object index = node.getIndex() != null ? node.getIndex() : node.getKey();
                if (index == null) {
                    break; // an element of a set
                }
                path.add(new PathSegment(index.toString(), true));
            }
            if (node.getKind() == ElementKind.METHOD) {
                Class<?>[] types =
                        node.as(Path.MethodNode.class).getParameterTypes().toArray(Class<?>[]::new);
                method = ReflectionUtils.findMethod(
                        ClassUtils.getUserClass(constraintViolation.getRootBeanClass()), node.getName(), types);
            } else if (node.getKind() == ElementKind.PARAMETER) {
                int index = node.as(Path.ParameterNode.class).getParameterIndex();
                root = constraintViolation.getExecutableParameters()[index];
                if (method != null) {
                    parameter = parameters
                            .computeIfAbsent(method, found -> new AnnotatedMethod(found).getMethodParameters())[index];
                    parameter.initParameterNameDiscovery(NAMES);
                }
            } else if (node.getKind() == ElementKind.PROPERTY) {
                path.add(new PathSegment(node.getName(), false));
            }
        }
        String constraint = constraintViolation
                .getConstraintDescriptor()
                .getAnnotation()
                .annotationType()
                .getSimpleName();
        Violation violation = inputs.violation(
                parameter, root, path, InvalidInput.code(constraint), constraintViolation.getMessage());
        Object owner = path.isEmpty() && parameter != null ? null : root;
        String parameterName = parameter != null ? Objects.requireNonNullElse(parameter.getParameterName(), "") : "";
        return new LocatedError(
                violation,
                () -> new InputError(
                        violation,
                        owner != null
                                ? StringUtils.uncapitalize(
                                        ClassUtils.getUserClass(owner).getSimpleName())
                                : "",
                        path.isEmpty() ? parameterName : PathSegment.toParameter(path),
                        constraint,
                        ConstraintAttributes.of(constraintViolation),
                        constraintViolation.getInvalidValue()));
    }
}
