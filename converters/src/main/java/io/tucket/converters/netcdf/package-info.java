/** Internal. Finds the readings in a NetCDF-4 file by the CF conventions, and writes them as rows. */
@NullMarked
package io.tucket.converters.netcdf;

import org.jspecify.annotations.NullMarked;
