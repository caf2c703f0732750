/**
 * {@code tdb verify}: real gdb debugs one program twice, and what it shows is compared.
 *
 * <p>The <em>reference</em> is native mode or qemu, and the <em>subject</em> is translated mode. Each is a
 * <em>side</em>, served to gdb by a <em>stub</em> process. An <em>aspect</em> is one of the things compared.
 */
@NullMarked
package dev.tdb.cli.internal.verify;

import org.jspecify.annotations.NullMarked;
