# What the whole-package checks share. They run from the top folder, and keep all that they make in
# build/platforms.
platforms=$PWD/build/platforms

unpack() { tools/platforms/unpack-debian.sh "$@"; }

# Installs a copy of the sources into FOLDER/library, with FOLDER/Makevars. The copy keeps its
# objects, so that a stopped build resumes. Further arguments go to R CMD INSTALL.
install_copy() {
  local folder=$1
  shift
  mkdir -p "$folder"/{sources,library}
  git ls-files --cached --others --exclude-standard | sort >"$folder/files"
  # Whatever has left the checkout must leave the copy too.
  (cd "$folder/sources" &&
    find . -type f ! -name '*.o' ! -name '*.so' ! -path './src/units/*' -printf '%P\n' | sort |
    comm -23 - ../files | xargs -r rm)
  xargs cp --preserve=timestamps --parents -t "$folder/sources" <"$folder/files"
  install_from "$folder" "$@" "$folder/sources"
}

install_from() {
  local folder=$1
  shift
  R_LIBS=$folder/library R_MAKEVARS_USER=$folder/Makevars MAKEFLAGS="-s -j${JOBS:-$(nproc)}" \
    R CMD INSTALL --no-lock --no-docs --library="$folder/library" "$@"
}
