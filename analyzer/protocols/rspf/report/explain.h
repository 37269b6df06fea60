/* Why a path fails, in terms of the bulletins that routers hold. See ProtocolView. */
#pragma once

#include "analyzer/view/path.h"

void rspf_explain_path(GString *text, const Path *path, const ViewRouter *advertiser);
