/**
 * The adapter for Spring MVC and servlet filters. Applications use only {@link dev.handled.webmvc.ProblemWriter}.
 *
 * <p>A request passes the hooks from top to bottom, and an exception passes them from the bottom up until one responds. They
 * share one {@code RequestFailureState}.
 *
 * <pre>{@code
 * OutermostErrorFilter                  sends the problem for whatever is still thrown
 *   application filters of the highest precedence
 *     RethrowingFilter                  rethrows what ProblemFilter caught
 *       Boot's observation filter       sees the true status, and no exception
 *         ProblemFilter                 decides, logs and counts; responds to sendError
 *           Spring Security and the other application filters
 *             DispatcherServlet, whose resolvers are asked in this order (the methods are DispatcherFailureHandler's):
 *               1. first                notes the exception; responds if its causes form a cycle
 *               2. the application's @ExceptionHandler methods
 *               3. afterHandlers        as ProblemAdvice; responds to what the application declared
 *               4. insteadOf            responds in place of Spring's two default resolvers
 *               5. unlessDispatched     responds where a filter called the resolvers by hand
 *               6. the application's later resolvers
 *               7. last                 responds only where ProblemFilter is absent
 *
 * The container's error dispatch, which happens only for the application's own error pages:
 * ErrorDispatchFilter                   sends the problem, unless the application has a page
 *   Spring Security and the application's filters
 *     ErrorPageResponseWrapper.Arrival  notes that no filter denied the page
 * }</pre>
 *
 * <p>Fewer hooks would not do. Every application filter must see an undeclared exception, yet the observation filter records
 * any passing exception as a 500: that takes three filters. The order of the application's resolvers takes the rest.
 */
@NullMarked
package dev.handled.webmvc;

import org.jspecify.annotations.NullMarked;
